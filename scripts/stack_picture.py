"""The picture of how `stack` works: its slices as the GPU holds them, and one pixel's traced taps."""

import numpy as np
from PIL import Image

from viewer.analysis.inspection.results import Inspection, Tap
from viewer.analysis.inspection.run import in_full, inspected
from viewer.diagrams.palette import FOOTPRINT, INK, MUTED, PLATE, SURFACE, WEIGHT, faded
from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.sketch import Box, Color, Point
from viewer.images.color import encode_srgb
from viewer.images.stack_blurs import LAYERS, blur_of
from viewer.rendering.readback.texels import Texels
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

VIEW = {
    "source": "floor",
    "texture": "pixel-art",
    "filter": "stack:pixel-filter=gaussian",
    "eye": "0.5,1,0",
    "target": "5,0,-4.5",
    "fov": 56,
    "size": "64x64",
}
PIXEL = 32, 32
_LEVELS, _SIDE, _GAP, _TOP = 4, 140, 10, 104
_PANEL = Box(716, _TOP, 460, LAYERS * (_SIDE + _GAP) - _GAP)
_SIGMA = "\N{GREEK SMALL LETTER SIGMA}"
_TURN = np.linspace(0, 2 * np.pi, 120, endpoint=False)
_CIRCLE = np.stack([np.cos(_TURN), np.sin(_TURN)], -1)


def _shown(texels: np.ndarray) -> np.ndarray:
    return np.round(255 * np.dstack([encode_srgb(texels[..., :3].clip(0, 1)), texels[..., 3]])).astype("u1")


def _points(places: np.ndarray) -> list[Point]:
    return [(x, y) for x, y in places.tolist()]


def _blur(tap: Tap) -> float:
    return blur_of(tap.level * LAYERS + tap.layer)


def _centred(sketch: PillowSketch, at: Point, text: str, color: Color, size: float) -> None:
    sketch.text((at[0] - sketch.text_width(text, size) / 2, at[1]), text, color, size)


def _slices(sketch: PillowSketch, texels: Texels, taps: list[Tap]) -> None:
    sketch.text((24, 20), "The stack: three Gaussian blurs to an octave", INK, 26)
    read = {(tap.level, tap.layer) for tap in taps}
    for level, (width, height) in enumerate(texels.sizes[:_LEVELS]):
        left = 90 + level * (_SIDE + _GAP)
        _centred(sketch, (left + _SIDE / 2, _TOP - 28), f"Level {level}: {width} x {height}", MUTED, 18)
        for layer in range(LAYERS):
            box, is_read = Box(left, _TOP + layer * (_SIDE + _GAP), _SIDE, _SIDE), (level, layer) in read
            if is_read:
                sketch.fill(Box(box.x - 4, box.y - 4, _SIDE + 8, _SIDE + 8), WEIGHT, 4)
            sketch.image(box, _shown(texels.read(level, 0, 0, width, height, layer=layer)))
            label = f"{_SIGMA} {blur_of(level * LAYERS + layer):.2f}"
            plate = Box(box.x, box.bottom - 26, sketch.text_width(label, 19) + 14, 26)
            sketch.fill(plate, WEIGHT if is_read else PLATE)
            sketch.text((plate.x + 7, plate.y + 3), label, SURFACE if is_read else INK, 19)
    for layer in range(LAYERS):
        sketch.text((24, _TOP + layer * (_SIDE + _GAP) + _SIDE / 2 - 9), f"Layer {layer}", MUTED, 18)
    note = f"{_SIGMA} is the blur of one bilinear tap, in texels of level 0. The pixel reads the framed ones."
    sketch.text((24, _PANEL.bottom + 18), note, MUTED, 18)


def _footprint(sketch: PillowSketch, texels: Texels, found: Inspection) -> None:
    assert found.texel and found.d_dx and found.d_dy
    sketch.text((_PANEL.x, 20), f"One pixel: {len(found.taps)} taps along its footprint", INK, 26)
    sketch.text(
        (_PANEL.x, _TOP - 28), f"Over level 0; {found.anisotropy:.1f} times as long as wide", MUTED, 18
    )
    # The Gaussian pixel's sigma is half a pixel, so a whole step is two of them.
    rim, size = _CIRCLE @ np.array([found.d_dx, found.d_dy]), np.array(_PANEL[2:])
    reach = np.max(
        [np.abs(np.subtract(tap.texel, found.texel)) + 2 * _blur(tap) for tap in found.taps], axis=0
    )
    zoom = 0.46 * (size / reach).min()
    middle = np.array(_PANEL[:2]) + size / 2
    first = np.floor(found.texel - size / 2 / zoom)
    width, height = (np.ceil(size / zoom) + 1).astype(int).tolist()
    left, top = middle + (first - found.texel) * zoom
    heaviest = max(tap.weight for tap in found.taps)
    places = [middle + np.subtract(tap.texel, found.texel) * zoom for tap in found.taps]
    with sketch.clipped(_PANEL):
        sketch.image(
            Box(left, top, width * zoom, height * zoom), _shown(texels.read(0, *first, width, height))
        )
        sketch.fill(_PANEL, faded(SURFACE, 0.72))
        for tap, at in zip(found.taps, places, strict=True):
            circle = _points(at + 2 * _blur(tap) * zoom * _CIRCLE)
            sketch.polygon(circle, faded(WEIGHT, 0.45 * tap.weight / heaviest))
            sketch.line(circle, WEIGHT, 1.5, closed=True)
        sketch.line(_points(middle + rim * zoom), FOOTPRINT, 3, closed=True)
        along = np.linalg.svd(rim)[2][0]
        for tap, at in zip(found.taps, places, strict=True):
            sketch.dot(tuple(at), 3.5, INK)
            aside = along[::-1] * (1, -1) * (2 * _blur(tap) * zoom + 22)
            _centred(sketch, tuple(at + aside - (0, 10)), f"{tap.weight:.0%}", WEIGHT, 20)
    x = _PANEL.x
    for text, color in (("Footprint", FOOTPRINT), (" and ", MUTED), ("taps", WEIGHT)):
        sketch.text((x, _PANEL.bottom + 18), text, color, 18)
        x += sketch.text_width(text, 18)
    sketch.text((x, _PANEL.bottom + 18), f" are drawn at 2{_SIGMA}, with each tap's weight.", MUTED, 18)


def stack_picture() -> Image.Image:
    sketch = PillowSketch((1200, 604))
    with inspected(apply_options(Settings(), VIEW), PIXEL, print) as (_, probe):
        assert probe.texels
        found = in_full(probe)
        _slices(sketch, probe.texels, found.taps)
        _footprint(sketch, probe.texels, found)
    return sketch.picture()
