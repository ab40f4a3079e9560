"""The texels that four filters fetch for a frame of a slanted surface, and their bytes."""

import math
from typing import NamedTuple

import numpy as np

from viewer.diagrams.annotations import counted
from viewer.diagrams.palette import FIELD, MUTED, SERIES
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "Four pyramids with the fetched texels lit, and bars of megabytes a frame. Nearest and bilinear touch "
    "scattered texels of level 0, trilinear a few small levels, and anisotropic filtering reads the most."
)
VALUES = {"distance": Value(2.8, 1, 4)}
FILTERS = "nearest", "bilinear", "trilinear", "aniso"
FRAME, SLANT = (1920, 1080), 4  # a pixel's footprint is this many times as long as wide
_TEXEL_BYTES, _BLOCK = 4, 4  # a block of 4 x 4 texels fills a 64-byte cache line
_PIECE, _LONGEST_BAR = 32, 280e6


class Fetch(NamedTuple):
    """The footprints lie along the texture's axes, so the texels read are these columns of these rows."""

    level: int
    columns: np.ndarray
    rows: np.ndarray


def fetches(name: str, step: float) -> list[Fetch]:
    """With repeats, when a pixel is `step` texels wide."""
    probes = SLANT if name == "aniso" else 1
    level = {"trilinear": math.log2(step * SLANT), "aniso": math.log2(step)}.get(name, 0)

    def along(count: int, spacing: float) -> np.ndarray:
        places = (np.arange(count) + 0.5) * spacing
        return np.floor(places if name == "nearest" else np.append(places - 0.5, places + 0.5)).astype(int)

    return [
        Fetch(
            each, along(FRAME[0], step / 2**each), along(FRAME[1] * probes, step * SLANT / probes / 2**each)
        )
        for each in range(math.floor(level), math.ceil(level) + 1)
    ]


def read_bytes(found: list[Fetch]) -> int:
    return sum(len(columns) * len(rows) for _, columns, rows in found) * _TEXEL_BYTES


def moved_bytes(found: list[Fetch]) -> int:
    """With a perfect cache, which loads each block once."""
    blocks = sum(
        len(np.unique(columns // _BLOCK)) * len(np.unique(rows // _BLOCK)) for _, columns, rows in found
    )
    return blocks * _BLOCK**2 * _TEXEL_BYTES


def _lit(level: int, found: list[Fetch]) -> np.ndarray:
    places = np.arange(_PIECE >> level)
    colors = np.full((len(places), len(places), 3), FIELD[:3])
    for _, columns, rows in (fetch for fetch in found if fetch.level == level):
        for size, color in ((_BLOCK, np.multiply(SERIES[1][:3], 0.55)), (1, SERIES[0][:3])):
            colors[np.ix_(*(np.isin(places // size, read // size) for read in (rows, columns)))] = color
    return opaque(colors)


def draw(easel: Easel, box: Box) -> None:
    sketch, step = easel.sketch, easel.values["distance"]
    for place, name in enumerate(FILTERS):
        left, top, found = box.x + 16 + 252 * place, box.y + 62, fetches(name, step)
        reads = read_bytes(found) // _TEXEL_BYTES // math.prod(FRAME)
        easel.label((left, box.y + 18), name, size=23)
        levels = "level" + "s" * (len(found) - 1) + " " + " and ".join(str(fetch.level) for fetch in found)
        easel.label((left, box.y + 44), f"{counted(reads, 'read')} a pixel, on {levels}", MUTED, 17)
        sketch.image(Box(left, top, 152, 152), _lit(0, found))
        for level in range(1, 5):
            side = 152 / 2**level
            sketch.image(Box(left + 156, top, side, side), _lit(level, found))
            top += side + 3
        bars = ("read", read_bytes(found)), ("from memory", moved_bytes(found))
        for row, (what, count) in enumerate(bars):
            y = box.y + 244 + 68 * row
            easel.label((left, y), f"{count / 1e6:.0f} MB {what}", SERIES[row], 21)
            sketch.fill(Box(left, y + 17, 232, 26), FIELD)
            sketch.fill(Box(left, y + 17, max(232 * count / _LONGEST_BAR, 2), 26), SERIES[row])
    pixel = f"Distance: a pixel covers {step:.1f} \u00d7 {step * SLANT:.1f} texels"
    easel.slider("distance", Box(box.x + 8, box.y + 392, 400, 44), pixel, 1, 4, log=True)
    left = box.x + 470
    easel.label(
        (left, box.y + 398),
        "\\1{read} = 1920 \u00d7 1080 pixels \u00d7 reads a pixel \u00d7 4 bytes",
        size=21,
    )
    easel.label(
        (left, box.y + 430), "\\2{from memory} = blocks of 4 \u00d7 4 texels touched \u00d7 64 bytes", size=21
    )
