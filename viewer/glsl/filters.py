"""Filters: one GLSL file each, described by the `// @tag` lines of its header."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Protocol, get_args

from viewer import paths
from viewer.errors import InputError, unknown
from viewer.glsl.includes import Line, read_glsl, resolve_includes
from viewer.scene.material import MagFilter, MinFilter
from viewer.settings.kinds import Choice, Number
from viewer.settings.records import Setting

_TAG = re.compile(r"\s*//\s*@([\w-]+)\s*(.*?)\s*")
_TEXT_TAGS = (
    "summary",
    "order",
    "twin",
    "sampler",
    "derivatives",
    "mip-kernel",
    "needs",
    "repeat",
    "exercise",
    "shading",
)
# The first release's pane settings. A stored filter may have a parameter named like any later one,
# and inside a SPEC the parameter wins; so this list never grows.
_RESERVED = re.findall(
    r"\S+",
    """view wrap interpolation derivatives color-space alpha mip-kernel bias level ssaa pixel-filter color-map
    reflectance-maps emission vertex-colors layers normal-mapping normal-convention toksvig displacement
    relief occlusion reflections exposure alpha-mode alpha-cutoff keep-coverage""",
)
_PARAMETER_FORMS = {
    "int": "@int NAME DEFAULT LOW..HIGH HELP",
    "float": "@float NAME DEFAULT LOW..HIGH HELP",
    "choice": "@choice NAME FIRST|SECOND|... HELP",
}


@dataclass(frozen=True, eq=False)
class Filter:
    """A filter's source with its includes resolved, and what its header declares."""

    name: str
    path: Path
    lines: tuple[Line, ...]
    parameters: dict[str, Setting]
    tags: dict[str, str]

    @property
    def summary(self) -> str:
        return self.tags.get("summary", "")

    @property
    def is_hardware(self) -> bool:
        return "sampler" in self.tags and not self.is_truth

    @property
    def is_truth(self) -> bool:
        """Whether it is drawn many times over with the camera shifted."""
        return self.tags.get("repeat") == "samples"

    @property
    def needs(self) -> str | None:
        """The name of what it reads besides the mip chain, from `rendering/needs`."""
        return self.tags.get("needs")

    @property
    def is_stacked(self) -> bool:
        """Whether it reads a stack of blurs in place of the mip chain."""
        return self.needs == "stack"

    @cached_property
    def reads_texels(self) -> bool:
        """False if what it needs is all that it reads."""
        mentions = (re.search(r"\b(texel|tap)\s*\(|\.\s*image\b", line.code) for line in self.lines)
        return not self.needs or any(mentions)

    @property
    def twin(self) -> str:
        """The closest filter on the other side: fixed-function for a shader, and the reverse."""
        return self.tags.get("twin", "hw-aniso")

    @property
    def files(self) -> set[Path]:
        return {line.file for line in self.lines}

    def calls(self, function: str) -> bool:
        return any(re.search(rf"\b{function}\s*\(", line.code) for line in self.lines)


class ConfiguredFilter(Protocol):
    """A filter with a value for each of its parameters, as a pane has."""

    @property
    def filter(self) -> Filter: ...

    @property
    def parameters(self) -> tuple[tuple[str, Any], ...]: ...


def _parameter(tag: str, text: str) -> Setting:
    if tag == "choice":
        match = re.fullmatch(r"([a-z][\w-]*)\s+([\w-]+(?:\s*\|\s*[\w-]+)+)\s*(.*)", text, re.ASCII)
    else:
        match = re.fullmatch(r"([a-z][\w-]*)\s+(\S+)\s+(\S+?)\.\.(\S+)\s*(.*)", text, re.ASCII)
    if not match:
        raise InputError(f"write a parameter as {_PARAMETER_FORMS[tag]}")
    name = match[1].replace("_", "-")
    if name in _RESERVED:
        raise InputError(f"'{name}' is a pane setting; give the parameter another name")
    if tag == "choice":
        values = tuple(value.strip() for value in match[2].split("|"))
        return Setting(name, Choice(values), values[0], match[3])
    bounds = Number(-1e9, 1e9, whole=tag == "int")
    kind = Number(bounds.parse(name, match[3]), bounds.parse(name, match[4]), whole=tag == "int")
    return Setting(name, kind, kind.parse(name, match[2]), match[5])


@cache
def _builtin_names() -> list[str]:
    return sorted(path.stem for path in (paths.SHADERS / "filters").glob("*.glsl"))


def _check_tags(path: Path, tags: dict[str, str], parameters: dict[str, Setting]) -> None:
    counts: list[str] = [
        name
        for name in ("samples", "frames")
        if name in parameters and isinstance(kind := parameters[name].kind, Number) and kind.whole
    ]
    allowed: dict[str, list[str]] = {
        "derivatives": ["screen", "ray"],
        "mip-kernel": ["box", "kaiser", "point", "file"],
        "repeat": counts,
        "sampler": ["file", *(f"{a} {b}" for a in get_args(MinFilter) for b in get_args(MagFilter))],
    }
    if not tags.get("twin", "").lower().endswith(".glsl"):
        allowed["twin"] = _builtin_names()
    for tag, values in allowed.items():
        if tag in tags and tags[tag] not in values:
            raise InputError(f"{path}: {unknown(f'@{tag}', tags[tag], values)}")


def _read(name: str, path: Path) -> Filter:
    text = read_glsl(path)
    parameters, tags = {}, {}
    for number, line in enumerate(text.split("\n"), 1):
        if not (match := _TAG.fullmatch(line)):
            continue
        # Other tags are left alone: they may be meant for a documentation tool.
        tag = match[1].lower()
        if tag in _TEXT_TAGS:
            tags[tag] = match[2]
        elif tag in _PARAMETER_FORMS:
            try:
                parameter = _parameter(tag, match[2])
            except InputError as error:
                raise InputError(f"{path}:{number}: {error}") from None
            parameters[parameter.name] = parameter
    _check_tags(path, tags, parameters)
    loaded = Filter(name, path, resolve_includes(path, text), parameters, tags)
    if not loaded.calls("filter_texture"):
        signature = "vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy)"
        raise InputError(f"{path}: a filter must define {signature}")
    if loaded.is_stacked and (loaded.reads_texels or "sampler" in tags):
        raise InputError(
            f"{path}: @needs stack leaves no mip chain for texel(), tap() or @sampler; use stack_tap()"
        )
    return loaded


@cache
def _builtin(name: str) -> Filter:
    path = paths.SHADERS / "filters" / f"{name}.glsl"
    if not (re.fullmatch(r"[a-z0-9-]{1,64}", name) and path.is_file()):
        raise unknown("filter", name, builtin_filters())
    return _read(name, path)


@cache
def builtin_filters() -> dict[str, Filter]:
    """By name, in the order of their `@order` tags."""
    found = map(_builtin, _builtin_names())
    return {f.name: f for f in sorted(found, key=lambda f: (int(f.tags.get("order", 999)), f.name))}


def load_filter(name: str) -> Filter:
    """A built-in filter, or a `.glsl` file as it is now."""
    return _read(name, Path(name)) if name.lower().endswith(".glsl") else _builtin(name)
