"""A lesson's inspector tab, as a picture."""

from functools import partial

from PIL import Image

from viewer.analysis.inspection.probing import probe_pixel, with_other, with_truth
from viewer.analysis.inspection.results import Probe
from viewer.diagrams.kernels import draw_kernels
from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.pyramid import draw_pyramid
from viewer.diagrams.sketch import Box, Sketch
from viewer.diagrams.spectrum import draw_spectra
from viewer.diagrams.steps import draw_steps_in_two
from viewer.diagrams.texture_space import draw_texture_space, view_of_footprint, view_of_texture
from viewer.diagrams.weights import draw_weights
from viewer.errors import InputError
from viewer.output.figure import Draw, card
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import layout_of
from viewer.rendering.pane_images import render_shot
from viewer.tour.board_pictures import DENSITY, board_picture, is_beside
from viewer.tour.insets import pixel_at
from viewer.tour.lesson import PICTURE_SIZE, Lesson

_LEAST_SCALE, _MOST_SCALE = 0.5, 4.0
_GAP = 12
_CARD_EDGES = 24, 50  # what a card keeps for its margins and title
_MOST_SHRINKS = 25
_ROW_HEIGHT = 420  # of square plots side by side


def _size(lesson: Lesson, scale: float) -> tuple[int, int]:
    width, height = PICTURE_SIZE
    if is_beside(lesson):
        width -= lesson.settings.size[0] + _GAP
    elif lesson.inspect and lesson.inspect.tab in ("weights", "spectrum"):
        height = _ROW_HEIGHT
    return round(scale * width), round(scale * height)


def _weights(probe: Probe, sketch: Sketch, box: Box) -> None:
    if box.width > 1.5 * box.height:
        first = box._replace(width=(box.width - _GAP) // 2)
        second = first._replace(x=first.right + _GAP)
    else:
        first = box._replace(height=(box.height - _GAP) // 2)
        second = first._replace(y=first.bottom + _GAP)
    draw_weights(sketch, first, probe)
    draw_kernels(sketch, second, probe)


def _steps(size: tuple[int, int], probe: Probe, scale: float) -> Image.Image:
    """At `scale`, or as little below it as lets every step fit."""
    for _ in range(_MOST_SHRINKS):
        room = Box(0, 0, size[0] / scale - _CARD_EDGES[0], size[1] / scale - _CARD_EDGES[1])
        if draw_steps_in_two(PillowSketch((1, 1), scale), room, probe) <= room.height:
            break
        scale *= 0.96
    return card(size, "The lookup, step by step", lambda s, box: draw_steps_in_two(s, box, probe), scale)


def diagram_of(lesson: Lesson, canvas: Canvas) -> Image.Image | None:
    scale = min(max(DENSITY * canvas.settings.size[1] / lesson.settings.size[1], _LEAST_SCALE), _MOST_SCALE)
    if not (inspect := lesson.inspect):
        return board_picture(lesson, scale, canvas) if lesson.board else None
    pixel, device = pixel_at(lesson, inspect.at, canvas.cells[0].frame), canvas.device
    shots = [image.shot for image in canvas.images if image.shot]
    pane = int(layout_of(canvas.settings) == "wipe" and canvas.cells[1].shown.contains(*pixel))
    probe = probe_pixel(device, shots[pane], pixel)
    if probe.texels is None and inspect.tab not in ("spectrum", "steps"):
        raise InputError(f"the pixel to inspect, {pixel[0]},{pixel[1]}, shows no base-colour texture")
    probe = with_truth(device, probe, canvas.settings.look)
    if len(shots) > 1:
        probe = with_other(device, probe, shots[1 - pane])
    if lesson.board:
        return board_picture(lesson, scale, canvas, probe)
    if inspect.tab == "steps":
        return _steps(_size(lesson, scale), probe, 1.1 * scale)

    view = view_of_texture if inspect.shows_whole_texture else view_of_footprint

    def spectra(sketch: Sketch, box: Box) -> None:
        draw_spectra(sketch, box, probe, 0, [(shot.pane.label, render_shot(device, shot)) for shot in shots])

    tabs: dict[str, tuple[str, Draw]] = {
        "texture": ("In texture space", lambda s, box: draw_texture_space(s, box, probe, view(probe, box))),
        "weights": ("The texels read, and the whole kernel", partial(_weights, probe)),
        "pyramid": ("The mip pyramid", lambda s, box: draw_pyramid(s, box, probe)),
        "spectrum": ("Spectra", spectra),
    }
    return card(_size(lesson, scale), *tabs[inspect.tab], scale)
