"""The files that a lesson's settings name."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from viewer.settings.records import MAP_SETTINGS, Settings, Spec

_NAMING = ("source", *(setting.attribute for setting in MAP_SETTINGS.values()))


def with_each_file(settings: Settings, change: Callable[[str], str]) -> Settings:
    """A bare word is a built-in name, and anything else a file."""

    def changed(name: str) -> str:
        return change(name) if name and (Path(name).suffix or len(Path(name).parts) > 1) else name

    def spec(each: Spec) -> Spec:
        return replace(each, name=changed(each.name))

    return replace(
        settings,
        filter=spec(settings.filter),
        versus=settings.versus and spec(settings.versus),
        more=tuple(map(spec, settings.more)),
        **{key: changed(getattr(settings, key)) for key in _NAMING},  # type: ignore[arg-type]
    )


def with_files_from(folder: Path, settings: Settings) -> Settings:
    # A lesson written on Windows is to open anywhere.
    return with_each_file(settings, lambda name: str(folder / name.replace("\\", "/")))
