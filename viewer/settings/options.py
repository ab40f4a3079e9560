"""Options to settings, and settings back to the command that makes them."""

import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from viewer.errors import InputError, unknown
from viewer.settings.kinds import Flag, NameOrFile
from viewer.settings.records import (
    MAP_SWITCHES,
    PALETTE_VIEWS,
    PANE_SETTINGS,
    PICTURE_SETTINGS,
    Settings,
    Spec,
)
from viewer.settings.shells import join_for_windows


def parse_spec(value: Any) -> Spec:
    if isinstance(value, Spec):
        return value
    text = NameOrFile().parse("a filter", value).strip()
    # A file's name may itself hold colons, as after a Windows drive letter.
    match = re.fullmatch(r"(.+\.glsl|[^:]+)(?::(.*))?", text, re.IGNORECASE | re.DOTALL)
    if not match:
        raise InputError(f"'{text}' names no filter; write NAME or NAME:key=value")
    if "," in match[1] and not match[1].lower().endswith(".glsl"):
        if "=" in match[1]:
            raise InputError(f"'{text}' needs a colon after the filter: {text.replace(',', ':', 1)}")
        raise InputError(f"'{text}' names several filters; each needs its own -f")
    spec = Spec(match[1])
    for pair in filter(str.strip, re.split("[,:]", match[2] or "")):
        key, equals, setting = (part.strip() for part in pair.partition("="))
        if not (key and equals and setting):
            raise InputError(f"'{pair}' in '{text}' should be key=value, as in aniso:max=4")
        spec = spec.with_option(key.replace("_", "-"), setting)
    return spec


def parse_specs(value: Any) -> tuple[Spec, ...]:
    """One SPEC, or several."""
    return tuple(map(parse_spec, value if isinstance(value, list | tuple) else [value]))


def apply_options(settings: Settings, options: Mapping[str, Any]) -> Settings:
    """A copy with these options set, each checked. Names take hyphens or underscores."""
    changes: dict[str, Any] = {}
    look: dict[str, Any] = {}
    for key, value in options.items():
        name = key.replace("_", "-")
        if name in PANE_SETTINGS:
            look[PANE_SETTINGS[name].attribute] = PANE_SETTINGS[name].parse(value)
        elif name in PICTURE_SETTINGS:
            if name in MAP_SWITCHES and isinstance(value, str) and value in ("off", "none"):
                raise InputError(f"{name} takes an image; to do without, use --no-{MAP_SWITCHES[name]}")
            changes[PICTURE_SETTINGS[name].attribute] = PICTURE_SETTINGS[name].parse(value)
        elif name == "source":
            changes["source"] = NameOrFile().parse("the source", value)
        elif name == "versus":
            changes["versus"] = None if value in (None, "none") else parse_spec(value)
        elif name in ("filter", "filters"):
            specs = parse_specs(value) or (settings.filter,)
            changes.update(filter=specs[0], more=specs[1:])
        else:
            valid = ["filter", "versus", *PANE_SETTINGS, *PICTURE_SETTINGS]
            raise unknown("option", key, [each.replace("-", "_") for each in valid])
    # A second -f with no --versus is the right pane.
    if changes.get("more") and not changes.get("versus"):
        changes.update(versus=changes["more"][0], more=changes["more"][1:])
    return replace(settings, look=replace(settings.look, **look), **changes)


def _shows_palette(settings: Settings) -> bool:
    specs = filter(None, (settings.filter, settings.versus, *settings.more))
    views = [settings.look.view, *(dict(spec.options).get("view") for spec in specs)]
    return any(view in PALETTE_VIEWS for view in views)


def arguments(settings: Settings) -> list[str]:
    """SOURCE and the options that differ from the defaults."""
    words = [f"./{settings.source}" if settings.source.startswith("-") else settings.source]
    for spec in (settings.filter, *settings.more):
        words += ["-f", str(spec)]
    if settings.versus:
        words += ["--versus", str(settings.versus)]
    for record, table in ((settings.look, PANE_SETTINGS), (settings, PICTURE_SETTINGS)):
        for setting in table.values():
            value = getattr(record, setting.attribute)
            if value == setting.default:
                continue
            if isinstance(setting.kind, Flag):
                words.append(f"--{'' if value else 'no-'}{setting.name}")
            else:
                words += [f"--{setting.name}", setting.format(value)]
    return words


def quote_command(words: list[str]) -> str:
    """A `texelscope` command for this platform's shell, in which every word stays one literal word."""
    return "texelscope " + (join_for_windows(words) if os.name == "nt" else shlex.join(words))


def window_command(settings: Settings) -> str:
    # The window's defaults differ from a picture's in these two.
    unsaid = replace(settings, look=replace(settings.look, palette="classic"))
    words = arguments(unsaid) + ([] if settings.versus else ["--versus", "none"])
    if settings.look.palette == "classic" and _shows_palette(settings):
        words += ["--palette", "classic"]
    return quote_command(words)


def render_command(settings: Settings, output: object, *extra: str) -> str:
    return quote_command(["render", *arguments(settings), *extra, "-o", str(output)])
