"""One pixel's inspection as a slide."""

from collections.abc import Callable

import numpy as np
from PIL import Image

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import dimensions, fitted, frame, inset, stroke
from viewer.diagrams.kernels import draw_kernels
from viewer.diagrams.palette import EDGE, FOOTPRINT, INK, MUTED, PLATE, faded
from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.pyramid import draw_pyramid
from viewer.diagrams.shading import visible
from viewer.diagrams.sketch import Box, Sketch
from viewer.diagrams.spectrum import draw_spectra
from viewer.diagrams.steps import draw_steps
from viewer.diagrams.texture_space import draw_texture_space, view_of_footprint, view_of_texture
from viewer.diagrams.weights import draw_weights

SIZE = 1920, 1080
_SCALE = 1.35
# In the slide's pixels.
_MARGIN, _GAP, _TOP, _STEPS_WIDTH = 24, 14, 92, 480
_PAGE = (0.035, 0.04, 0.05, 1.0)
_CARD = (0.09, 0.1, 0.122, 1.0)
_LOUPE_ROWS = 9

Draw = Callable[[Sketch, Box], object]
Panel = tuple[str, float, Draw]  # title, share of the row's width, content


def _draw_view(sketch: Sketch, box: Box, probe: Probe, picture: np.ndarray) -> None:
    pixels = visible(picture, probe.shot.pane.look.color_space == "raw")
    height, width = pixels.shape[:2]
    zoom = min(box.width / width, 0.64 * box.height / height)
    whole = Box(box.x + (box.width - width * zoom) / 2, box.y, width * zoom, height * zoom)
    small = tuple(max(round(side * sketch.scale), 1) for side in whole[2:])
    sketch.image(
        whole, np.asarray(Image.fromarray(pixels).resize((small[0], small[1]), Image.Resampling.BOX))
    )
    frame(sketch, whole, EDGE)

    room = box.height - whole.height - 10
    reach_x = round(box.width / room * _LOUPE_ROWS / 2)
    cell = box.width / (2 * reach_x + 1)
    reach_y = int(room / cell - 1) // 2
    x, y = probe.inspection.pixel
    padded = np.pad(pixels, ((reach_y, reach_y), (reach_x, reach_x), (0, 0)))
    near = padded[y : y + 2 * reach_y + 1, x : x + 2 * reach_x + 1]
    loupe = Box(box.x, box.bottom - cell * len(near), box.width, cell * len(near))
    sketch.image(loupe, near)
    frame(sketch, loupe, EDGE)
    chosen = Box(loupe.x + reach_x * cell, loupe.y + reach_y * cell, cell, cell)
    spot = inset(Box(whole.x + (x + 0.5) * zoom, whole.y + (y + 0.5) * zoom, 0, 0), -4)
    stroke(sketch, [(spot.x + 4, spot.bottom), (chosen.x + cell / 2, chosen.y)], FOOTPRINT, 1.0)
    for mark in (spot, chosen):
        frame(sketch, mark, faded(PLATE, 0.7), 4)
        frame(sketch, mark, FOOTPRINT, 2)


def _rows(probe: Probe, picture: np.ndarray) -> list[list[Panel]]:
    """Panels with nothing to show are left out."""
    view: Panel = ("The pixel on screen", 1.0, lambda s, box: _draw_view(s, box, probe, picture))
    if probe.texels is None:
        return [[view]]
    close: Panel = (
        "Its footprint on the texture",
        1.35,
        lambda s, box: draw_texture_space(s, box, probe, view_of_footprint(probe, box)),
    )
    far: Panel = (
        "The whole texture",
        1.0,
        lambda s, box: draw_texture_space(s, box, probe, view_of_texture(probe, box)),
    )
    pyramid: Panel = (
        "The stack" if probe.texels.recipe.stack else "The mip pyramid",
        1.0,
        lambda s, box: draw_pyramid(s, box, probe),
    )
    spectra: Panel = (
        "Spectra",
        1.0,
        lambda s, box: draw_spectra(s, box, probe, 0, [("The picture", picture)]),
    )
    if not probe.reads:
        return [[view, close], [far, pyramid, spectra]]
    weights: Panel = ("The texels read", 1.0, lambda s, box: draw_weights(s, box, probe))
    kernels: Panel = ("The whole kernel, on level 0", 1.0, lambda s, box: draw_kernels(s, box, probe))
    return [[view, close, weights], [kernels, pyramid, spectra]]


def card(size: tuple[int, int], title: str, draw: Draw, scale: float = _SCALE) -> Image.Image:
    sketch = PillowSketch(size, scale, _PAGE)
    sketch.fill(sketch.box, _CARD, 8)
    sketch.text((12, 11), title, INK, "strong")
    draw(sketch, Box(12, 38, sketch.box.width - 24, sketch.box.height - 50))
    return sketch.picture()


def steps_card(size: tuple[int, int], probe: Probe, largest: float = _SCALE + 0.15) -> Image.Image:
    """In the largest type that lets every step fit."""
    for scale in np.arange(largest, 0.5, -0.05).tolist():
        needed = draw_steps(PillowSketch((1, 1), scale), Box(0, 0, size[0] / scale - 24, 0), probe)
        if needed <= size[1] / scale - 50:
            break
    return card(size, "The lookup, step by step", lambda s, box: draw_steps(s, box, probe), scale)


def _heading(probe: Probe) -> Image.Image:
    inspection = probe.inspection
    sketch = PillowSketch((SIZE[0] - 2 * _MARGIN, _TOP), 2.4, _PAGE)
    title = f"Pixel ({inspection.pixel[0]}, {inspection.pixel[1]}) through {inspection.filter}"
    title += "" if probe.role == "base" else f": the {probe.role} map"
    title = fitted(sketch, title, 0.6 * sketch.box.width, "strong")
    sketch.text((0, 12), title, INK, "strong")
    about = (
        [f"{inspection.texture}, {dimensions(inspection.texture_size)}"] if inspection.texture_size else []
    )
    if inspection.axes:
        about.append(f"footprint {inspection.axes[0]:.3g} \u00d7 {inspection.axes[1]:.3g} texels")
    if inspection.lod is not None:
        about.append(f"level {inspection.lod:.2f}")
    room = sketch.box.width - sketch.text_width(title, "strong") - 16
    text = fitted(sketch, "  \u00b7  ".join(about), room)
    sketch.text((sketch.box.width - sketch.text_width(text, "small"), 14.4), text, MUTED, "small")
    return sketch.picture()


def inspection_figure(probe: Probe, picture: np.ndarray) -> Image.Image:
    """`picture` is the pane's linear RGBA."""
    slide = Image.new("RGB", SIZE, tuple(round(255 * channel) for channel in _PAGE[:3]))
    slide.paste(_heading(probe), (_MARGIN, 0))
    steps_left, height = SIZE[0] - _MARGIN - _STEPS_WIDTH, SIZE[1] - _MARGIN - _TOP
    slide.paste(steps_card((_STEPS_WIDTH, height), probe), (steps_left, _TOP))
    rows = _rows(probe, picture)
    pitch = (height + _GAP) // len(rows)
    for number, row in enumerate(rows):
        shares = np.cumsum([0, *(share for _, share, _ in row)])
        edges = np.interp(shares, (0, shares[-1]), (_MARGIN, steps_left)).astype(int).tolist()
        for (title, _, draw), left, right in zip(row, edges, edges[1:], strict=False):
            slide.paste(card((right - left - _GAP, pitch - _GAP), title, draw), (left, _TOP + number * pitch))
    return slide
