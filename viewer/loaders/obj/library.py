"""An MTL file's statements, as written."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.text import chunks, decode_name, fault, not_a_number, quoted, read_text

_COLOR: tuple[int, ...] = (1, 3, 4)
_ONE: tuple[int, ...] = (1,)
# How many numbers each statement may have. A fault in one of these refuses the file...
_MAIN_FACTORS = {"kd": _COLOR, "ke": _COLOR, "d": _ONE, "tr": (1, 3), "ns": _ONE, "pr": _ONE, "pm": _ONE}
# ...and in one of these, only loses the statement.
_FACTORS = dict.fromkeys(("ks", "ka", "tf"), _COLOR) | dict.fromkeys(
    ("illum", "ni", "pc", "ps", "aniso"), _ONE
)
_FACTORS |= _MAIN_FACTORS
_MAPS = {"norm", "bump", "disp", "decal", "refl"}  # and all that begin with 'map_'
# These only tune a ray tracer, or something that is itself warned of.
_HARMLESS = {"map_aat", "sharpness", "pcr", "anisor"}
_ALIASES = {
    "kt": "tf",
    "map_bump": "bump",
    "map_decal": "decal",
    "map_disp": "disp",
    "map_norm": "norm",
    "map_normal": "norm",
    "map_kn": "norm",
    "map_opacity": "map_d",
    "map_refl": "refl",
}
# From CIE XYZ to linear sRGB (IEC 61966-2-1).
_FROM_XYZ = ((3.2406, -1.5372, -0.4986), (-0.9689, 1.8758, 0.0415), (0.0557, -0.2040, 1.0570))
_MOST_MESSAGES = 200
_BLENDER = re.compile(rb"\s*#\s*Blender", re.I)
_IMAGE_NAME = re.compile(rb"\.(?:png|jpe?g|tga|bmp|dds|tiff?|exr|hdr|webp|ktx2?)\b", re.I)
# The most numbers that each option takes; the others take one word.
_NUMBER_OPTIONS = {"-s": 3, "-o": 3, "-t": 3, "-mm": 2, "-bm": 1, "-boost": 1, "-texres": 1}
_WORD_OPTIONS = {"-clamp", "-imfchan", "-blendu", "-blendv", "-cc", "-type", "-colorspace"}
_NUMBER_LIKE = re.compile(rb"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d+)?")


@dataclass
class Map:
    """One texture statement of an MTL file: the image's name, and its options."""

    keyword: str  # as written
    file: bytes = b""
    numbers: dict[str, list[float]] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.keyword} {quoted(self.file[-60:])}"

    def option(self, name: str, *defaults: float) -> list[float]:
        given = self.numbers.get(name, [])[: len(defaults)]
        return [*given, *defaults[len(given) :]]


@dataclass
class Definition:
    """One material. Keywords are in lower case."""

    name: bytes
    source: Path
    by_blender: bool = False
    factors: dict[str, list[float]] = field(default_factory=dict)
    maps: dict[str, Map] = field(default_factory=dict)
    # For the log, if the material is used: what was left out, and statements that no specification has.
    losses: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    """What one material has to say. Many materials of a library say the same, so it is not named."""

    definition: Definition
    log: LoadLog

    def warn(self, text: str) -> None:
        is_full = len(self.log.warnings) >= _MOST_MESSAGES
        self.log.warn(f"{self.definition.source}: {'more is amiss than can be listed' if is_full else text}")

    def left_out(self, what: str) -> None:
        self.warn(f"left out {what}")

    def note(self, text: str) -> None:
        if len(self.log.notes) < _MOST_MESSAGES:
            self.log.note(f"{self.definition.source}: {text}")


def read_library(path: Path, log: LoadLog) -> list[Definition]:
    definitions: list[Definition] = []
    by_blender = False
    for chunk, first_line, _ in chunks(path, read_text(path)):
        by_blender |= first_line == 1 and bool(_BLENDER.match(chunk))
        for line, text in enumerate(chunk.split(b"\n"), first_line):
            word, _space, rest = text.partition(b" ")
            keyword, rest = decode_name(word).lower(), rest.strip()
            keyword = _ALIASES.get(keyword, keyword)
            is_map = keyword in _MAPS or keyword.startswith("map_")
            if keyword == "newmtl":
                definitions.append(Definition(rest, path, by_blender))
            elif not keyword[:1].isalpha() or keyword in _HARMLESS:
                continue
            elif not definitions:
                if is_map or keyword in _FACTORS:
                    log.warn(f"{path}: skipped statements that come before the first 'newmtl'")
            elif keyword in _FACTORS:
                _read_factor(definitions[-1], line, keyword, word, rest)
            elif is_map or _IMAGE_NAME.search(rest):
                _add_map(definitions[-1], keyword, _read_map(path, line, word, rest))
            else:
                definitions[-1].unknown.append(quoted(word))
    return definitions


def _read_factor(definition: Definition, line: int, keyword: str, word: bytes, text: bytes) -> None:
    path, words = definition.source, text.partition(b"#")[0].lower().split()
    form = words.pop(0) if words and words[0] in (b"spectral", b"xyz", b"-halo") else b""
    if form == b"spectral":
        definition.losses.append(f"the spectral curve of {quoted(word)}")
        return
    if form == b"-halo":
        definition.losses.append("-halo, so the surface is evenly see-through")
    try:
        values = [_number(path, line, value) for value in words]
        if len(values) not in _FACTORS[keyword]:
            wanted = "r g b" if _FACTORS[keyword] == _COLOR else "one number"
            raise fault(path, line, f"{quoted(word)} needs {wanted}, but has {len(values)} numbers")
    except InputError:
        if keyword in _MAIN_FACTORS:
            raise
        definition.losses.append(f"line {line}, where {quoted(word)} cannot be {quoted(text)}")
        return
    if form == b"xyz":
        values = [sum(a * b for a, b in zip(row, values * 3, strict=False)) for row in _FROM_XYZ]
    definition.factors[keyword] = values


def _add_map(definition: Definition, keyword: str, texture: Map) -> None:
    if not texture.file:
        return
    earlier = definition.maps.get(keyword)
    if earlier and earlier.file != texture.file:
        definition.losses.append(f"{earlier}, which a later line replaces")
    definition.maps[keyword] = texture


def _number(path: Path, line: int, word: bytes) -> float:
    if not _NUMBER_LIKE.fullmatch(word) or b"," in word or not math.isfinite(float(word)):
        raise fault(path, line, not_a_number(word))
    return float(word)


def _read_map(path: Path, line: int, keyword: bytes, text: bytes) -> Map:
    """Options may stand on either side of the file's name, which may hold spaces."""
    texture = Map(quoted(keyword)[1:-1])
    words = list(re.finditer(rb"\S+", text))
    name: list[re.Match[bytes]] = []
    at, commented = 0, False
    while at < len(words):
        word, at = words[at], at + 1
        option = "" if commented else decode_name(word[0]).lower()
        if option in _WORD_OPTIONS and at < len(words):
            texture.words[option], at = decode_name(words[at][0]).lower(), at + 1
        elif option in _NUMBER_OPTIONS:
            values = texture.numbers[option] = []
            while len(values) < _NUMBER_OPTIONS[option] and at < len(words):
                if values and not _NUMBER_LIKE.fullmatch(words[at][0]):
                    break
                values.append(_number(path, line, words[at][0]))
                at += 1
        else:
            commented |= word[0].startswith(b"#")
            # A comment after trailing options is no part of the name.
            if not name or not text[name[-1].end() : word.start()].strip():
                name.append(word)
    if name and name[0][0] != b"#":
        texture.file = text[name[0].start() : name[-1].end()]
    return texture
