"""Every mip level at once, with what they cost."""

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import (
    GAP,
    centred,
    dimensions,
    footnote,
    frame,
    inset,
    notice,
    percent,
    tiles,
    why_empty,
)
from viewer.diagrams.footprint import draw_sample, level_shares, place_on
from viewer.diagrams.palette import EDGE, INK, MUTED, WEIGHT, faded
from viewer.diagrams.shading import visible
from viewer.diagrams.sketch import Box, Sketch
from viewer.images.encoding import BLOCK_STORAGES
from viewer.rendering.readback.texels import Texels

_TABLE_WIDTH = 122.0
_SPACING = 3.0
_HEADING = 16.0


def _format(texels: Texels) -> str:
    if texels.recipe.storage in BLOCK_STORAGES:
        return texels.recipe.storage.upper()
    width, height = texels.sizes[0]
    each = texels.level_bytes[0] // (width * height * texels.recipe.layers)
    return f"RGBA with {2 * each} bits a channel ({each} bytes a texel)"


def storage_text(texels: Texels, origin: str | None) -> str:
    first, total = texels.level_bytes[0], sum(texels.level_bytes)
    if texels.recipe.stack:
        layers = texels.recipe.layers
        return (
            f"The image takes {bytes_text(first / layers)} and its stack {bytes_text(total)}: "
            f"{layers} times a mip chain, as {_format(texels)}. "
            "Each layer is blurrier than the last. The dot is this pixel."
        )
    return (
        f"Level 0 takes {bytes_text(first)} and all {origin} levels {bytes_text(total)}: "
        f"{total / first:.3f} times as much, as {_format(texels)}. "
        "The limit for a square is 4/3. The dot is this pixel."
    )


def bytes_text(count: float) -> str:
    for unit in ("bytes", "KiB", "MiB"):
        if count < 1000:
            return f"{count:.3g} {unit}"
        count /= 1024
    return f"{count:.3g} GiB"


def _thumbnail(texels: Texels, level: int, layer: int, width: float) -> np.ndarray:
    """From a coarser level if this one has more texels than there are pixels to show them."""
    while level < len(texels.sizes) - 1 and texels.sizes[level][0] > 1.5 * width:
        level, layer = level + 1, 0
    return visible(texels.read(level, 0, 0, *texels.sizes[level], layer=layer), texels.is_raw)


def _places(box: Box, sizes: list[tuple[int, int]]) -> list[Box]:
    """To scale: level 0, then the rest in a row under it or a column beside it, whichever is larger."""
    shapes, room = np.array(sizes, float), np.array(box[2:])

    def extent(along: int) -> np.ndarray:
        total = shapes[0].copy()
        total[along] = max(total[along], shapes[1:, along].sum())
        total[1 - along] += shapes[1:2, 1 - along].sum()
        return total

    def zoom(along: int) -> float:
        gaps = np.roll([_SPACING * len(sizes), _SPACING], along)
        return float((np.maximum(room - gaps, 1) / extent(along)).min())

    along = max((0, 1), key=zoom)
    shown = np.maximum(shapes * zoom(along), 1)
    at = (
        box[:2]
        + (room - extent(along) * zoom(along)) / 2
        - np.roll([_SPACING * len(sizes), _SPACING], along) / 2
    )
    places = [Box(*at.tolist(), *shown[0].tolist())]
    at[1 - along] += shown[0, 1 - along] + _SPACING
    for shape in shown[1:]:
        places.append(Box(*at.tolist(), *shape.tolist()))
        at[along] += shape[along] + _SPACING
    return places


def _draw_table(sketch: Sketch, box: Box, sizes: list[tuple[int, int]], shares: dict[int, float]) -> None:
    levels = list(range(len(sizes)))
    # Short of room, the last levels that were not read give way.
    spare = [level for level in levels[1:-1] if level not in shares]
    while spare and len(levels) * 13 > box.height:
        levels.remove(spare.pop())
    pitch = min(box.height / len(levels), 19.0)
    y = box.y + (box.height - pitch * len(levels)) / 2
    for level in levels:
        top, is_read = y + (pitch - 13) / 2, level in shares
        if is_read:
            sketch.fill(Box(box.x, y, box.width, pitch - 1), faded(WEIGHT, 0.15), 3)
            share = percent(shares[level])
            sketch.text((box.right - 3 - sketch.text_width(share, "small"), top), share, WEIGHT, "small")
        number = str(level)
        left = box.x + 16 - sketch.text_width(number, "heading")
        sketch.text((left, top), number, WEIGHT if is_read else INK, "heading")
        sketch.text((box.x + 23, top), dimensions(sizes[level]), WEIGHT if is_read else MUTED, "small")
        y += pitch


def _draw_chain(sketch: Sketch, box: Box, probe: Probe, texels: Texels, layer: int) -> Box:
    """One layer's levels. Gives the place of the first."""
    places = _places(box, texels.sizes)
    for level, place in enumerate(places):
        sketch.image(place, _thumbnail(texels, level, layer, place.width * sketch.scale))
        frame(sketch, place, EDGE)
    for level in (reads.level for reads in probe.reads if reads.layer == layer):
        frame(sketch, inset(places[level], -0.75), WEIGHT, 1.5)
    draw_sample(sketch, (place_on(probe, texels, 0) + 0.5) / texels.sizes[0] * places[0][2:] + places[0][:2])
    return places[0]


def draw_pyramid(sketch: Sketch, box: Box, probe: Probe) -> None:
    texels = probe.texels
    if texels is None:
        notice(sketch, box, why_empty(probe))
        return
    room, sizes, shares = (
        footnote(sketch, box, storage_text(texels, probe.levels)),
        list(texels.sizes),
        level_shares(probe),
    )
    _draw_table(sketch, Box(room.right - _TABLE_WIDTH, room.y, _TABLE_WIDTH, room.height), sizes, shares)
    room = room._replace(width=room.width - _TABLE_WIDTH - GAP)
    if not texels.recipe.stack:
        _draw_chain(sketch, room, probe, texels, 0)
        return
    for layer, cell in enumerate(tiles(room, texels.recipe.layers, _HEADING, sizes[0][0] / sizes[0][1])):
        first = _draw_chain(
            sketch, cell._replace(y=cell.y + _HEADING, height=cell.height - _HEADING), probe, texels, layer
        )
        is_read = any(reads.layer == layer for reads in probe.reads)
        centred(
            sketch,
            (first.x + first.width / 2, first.y - _HEADING),
            f"Layer {layer}",
            WEIGHT if is_read else INK,
            "heading",
        )
