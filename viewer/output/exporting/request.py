"""What can be exported, and the reason for what cannot."""

import re
from dataclasses import dataclass

from viewer.errors import InputError, unknown
from viewer.output.exporting.source.types import SPELLINGS, built_in
from viewer.rendering.needs import need_of
from viewer.rendering.panes import Pane, resolve_pane
from viewer.settings.options import parse_spec
from viewer.settings.records import PANE_SETTINGS, Look

LANGUAGES = {"glsl": "GLSL 3.30", "glsl-es": "GLSL ES 3.00", "hlsl": "HLSL", "wgsl": "WGSL"}
ENTRY = "texelscope_sample"
# The first four become code; the opening comment asks the engine for the rest.
_TAKEN = ("wrap", "bias", "level", "pixel-filter", "mip-kernel", "color-space", "alpha", "derivatives")
_NAME = re.compile(r"(?!gl_|webgl_|scaffold_)[A-Za-z](_?[A-Za-z0-9]){0,63}")
_WORDS = ("main", "sample", "filter", "sampler", "image", "state", "uv", "color")
_BAKED = ("storage", "max-size", "keep-coverage", "alpha-cutoff", "normal-convention")
_NEEDS = {
    "table": "it reads a summed-area table in a format that only the viewer builds",
    "checker": "it works out the built-in checkerboard, and reads no texture",
}


@dataclass(frozen=True)
class Request:
    pane: Pane
    language: str
    name: str  # of the function

    @property
    def wrap(self) -> str:
        return self.pane.look.wrap or "repeat"

    @property
    def is_glsl(self) -> bool:
        return self.language.startswith("glsl")

    @property
    def is_stacked(self) -> bool:
        return self.pane.filter.needs == "stack"

    @property
    def sampler(self) -> str:
        return "sampler2DArray" if self.is_stacked else "sampler2D"


def _why_not(pane: Pane) -> str | None:
    chosen = pane.filter
    if chosen.is_truth:
        return "it is the mean of many whole renders, and no function of one lookup; try ewa"
    if chosen.is_hardware:
        return f"it is a sampler's state, with no code to write; set that in the engine, or try {chosen.twin}"
    if need_of(chosen) and chosen.needs != "stack":
        return _NEEDS.get(chosen.needs or "", f"only the viewer has its {chosen.needs}")
    if chosen.needs and chosen.reads_texels:
        return "it reads both the stack and a mip chain, and the function takes one texture"
    if chosen.needs and pane.look.alpha == "straight":
        return "`bake` writes a stack with its alpha premultiplied, so alpha cannot be straight"
    for name, setting in PANE_SETTINGS.items():
        if name in _TAKEN or getattr(pane.look, setting.attribute) == setting.default:
            continue
        if name in _BAKED:
            return f"{name} is the texture's, and cannot be built in; use `texelscope bake --{name}`"
        if name == "clamp-tile":
            return "clamp-tile needs each triangle's bounds and mips made tile by tile, so cannot be built in"
        return f"{name} belongs to the renderer round the lookup, and cannot be built in"
    return None


def read_request(spec: object, language: object, name: object) -> Request:
    if not isinstance(language, str) or language not in LANGUAGES:
        raise unknown("language", str(language), LANGUAGES)
    if not (isinstance(name, str) and _NAME.fullmatch(name)) or name in (*built_in(), *SPELLINGS, *_WORDS):
        raise InputError(f"'{name}' cannot name a function; use one of your own, such as sample_floor")
    pane = resolve_pane(parse_spec(spec), Look())
    if reason := _why_not(pane):
        raise InputError(f"{pane.spec} cannot be exported: {reason}")
    return Request(pane, language, name)
