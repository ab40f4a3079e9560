"""An MTL file's statements, as written."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from viewer.loaders.log import LoadLog
from viewer.loaders.text import chunks, decode_name, fault, not_a_number, quoted, read_text

# How many numbers each statement may have.
_FACTORS = {"kd": (1, 3, 4), "ke": (1, 3, 4), "d": (1,), "tr": (1, 3), "ns": (1,), "pr": (1,), "pm": (1,)}
_MAPS = {"map_kd", "map_d", "map_ke", "map_pr", "map_pm", "map_ka", "map_ao", "norm", "bump", "disp"}
_ALIASES = {
    "map_bump": "bump",
    "map_disp": "disp",
    "map_norm": "norm",
    "map_kn": "norm",
    "map_opacity": "map_d",
}
# The most numbers that each option takes; the others take one word.
_NUMBER_OPTIONS = {"-s": 3, "-o": 3, "-t": 3, "-mm": 2, "-bm": 1, "-boost": 1, "-texres": 1}
_WORD_OPTIONS = {"-clamp", "-imfchan", "-blendu", "-blendv", "-cc", "-type", "-colorspace"}
_NUMBER_LIKE = re.compile(rb"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d+)?")


@dataclass
class Map:
    """One texture statement of an MTL file: the image's name, and its options."""

    file: bytes = b""
    numbers: dict[str, list[float]] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)


@dataclass
class Definition:
    """One material. Keywords are in lower case."""

    name: bytes
    source: Path
    factors: dict[str, list[float]] = field(default_factory=dict)
    maps: dict[str, Map] = field(default_factory=dict)


def read_library(path: Path, log: LoadLog) -> list[Definition]:
    definitions: list[Definition] = []
    for chunk, first_line, _ in chunks(path, read_text(path)):
        for line, text in enumerate(chunk.split(b"\n"), first_line):
            word, _space, rest = text.partition(b" ")
            keyword, rest = decode_name(word).lower(), rest.strip()
            keyword = _ALIASES.get(keyword, keyword)
            if keyword == "newmtl":
                definitions.append(Definition(rest, path))
            elif keyword not in _FACTORS and keyword not in _MAPS:
                continue
            elif not definitions:
                log.warn(f"{path}: skipped statements that come before the first 'newmtl'")
            elif keyword in _MAPS:
                if (texture := _read_map(path, line, rest)).file:
                    definitions[-1].maps[keyword] = texture
            elif rest.lower().startswith((b"spectral", b"xyz")):
                log.warn(f"{path}: spectral and XYZ colours are not supported")
            else:
                words = rest.partition(b"#")[0].lower().removeprefix(b"-halo").split()
                values = [_number(path, line, value) for value in words]
                if len(values) not in _FACTORS[keyword]:
                    wanted = "r g b" if keyword in ("kd", "ke") else "one number"
                    raise fault(path, line, f"{quoted(word)} needs {wanted}, but has {len(values)} numbers")
                definitions[-1].factors[keyword] = values
    return definitions


def _number(path: Path, line: int, word: bytes) -> float:
    if not _NUMBER_LIKE.fullmatch(word) or b"," in word or not math.isfinite(float(word)):
        raise fault(path, line, not_a_number(word))
    return float(word)


def _read_map(path: Path, line: int, text: bytes) -> Map:
    """Options may stand on either side of the file's name, which may hold spaces."""
    texture = Map()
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
