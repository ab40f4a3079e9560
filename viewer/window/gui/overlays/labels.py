"""Each pane's name, time, memory and progress."""

from weakref import WeakKeyDictionary

from slimgui import imgui

from viewer.diagrams.pyramid import bytes_text
from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.output.labels import pane_labels
from viewer.rendering.layouts import layout_of
from viewer.rendering.level_origin import levels_label
from viewer.rendering.memory import pane_memory
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.panes import Pane
from viewer.scene.scene import Scene
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Face, Painter

_PAD = 11
_HEIGHT = 32
_LEAST_ROOM = 44
_NARROW = 170  # below this, all labels take two lines, so that those of a grid match
_LINE = 14
_BETWEEN = " · "
# The window asks on every frame, and a scene may have thousands of materials.
_MEMORY: WeakKeyDictionary[Scene, dict[Pane, int]] = WeakKeyDictionary()
_MOST_REMEMBERED = 64


def visible_part(ui: Gui, pixels: Rect) -> Box:
    """What the panel leaves of a pane, less a margin."""
    box = ui.areas.box_of(pixels)
    margin = theme.MARGIN if box.width > 260 else theme.MARGIN / 2
    width = min(box.right, ui.areas.free.right) - box.x
    return Box(box.x + margin, box.y + margin, width - 2 * margin, box.height - 2 * margin)


def draw(ui: Gui) -> None:
    if ui.guide.is_on_stage or ui.guide.is_arriving:
        return
    canvas = ui.session.canvas
    layout = layout_of(canvas.settings)
    if canvas.cells and layout == "difference":
        _label(ui, pane_labels(canvas)[0], canvas.images, canvas.cells[0].shown)
        return
    for index, (cell, image) in enumerate(zip(canvas.cells, canvas.images, strict=True)):
        if box := _label(ui, cell.pane.label, [image], cell.shown, at_right=layout == "wipe" and index == 1):
            ui.places[f"label/{index}"] = box


def _time(image: PaneImage) -> str:
    return f"{image.milliseconds:.{1 if image.milliseconds < 100 else 0}f}"


def _convention(image: PaneImage) -> str:
    """Nothing in a normal map says which it follows, and the wrong one only looks oddly lit."""
    if not image.shot or image.shot.pane.look.view not in ("shaded", "normals"):
        return ""
    look, meshes = image.shot.pane.look, image.shot.scene.model.meshes
    if not (look.normal_mapping and any("normal" in mesh.material.slots for mesh in meshes)):
        return ""
    return f" · {'OpenGL' if look.normal_convention == 'opengl' else 'DirectX'} normals"


def _memory(scene: Scene, pane: Pane) -> str:
    known = _MEMORY.setdefault(scene, {})
    if pane not in known:
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        known[pane] = pane_memory(scene, pane)
    return bytes_text(known[pane])


def costs(images: list[PaneImage]) -> list[str]:
    """The time, once it is known, and the memory."""
    memory = " + ".join(_memory(image.shot.scene, image.shot.pane) for image in images if image.shot)
    is_timed = all(image.milliseconds and image.progress >= 1 for image in images)
    return [" + ".join(map(_time, images)) + " ms", memory] if is_timed else [memory]


def scores(ui: Gui, images: list[PaneImage]) -> list[str]:
    return [figure for image in images for figure in ui.session.scores.figures(image)]


def unfinished(images: list[PaneImage]) -> list[str]:
    """A truth that lacks samples aliases like any filter, and starts again whenever the camera moves."""
    truths = (image for image in images if image.shot and image.shot.pane.filter.is_truth)
    return [] if all(image.is_done for image in truths) else ["unfinished truth"]


def _figures(ui: Gui, images: list[PaneImage]) -> list[str]:
    if any(image in ui.session.canvas.interim for image in images):
        is_stood_in = any(image.shot and image.shot.missing for image in images)
        return ["textures on their way"] if is_stood_in else ["preparing", "still the last picture"]
    progress = min(image.progress for image in images)
    *time, memory = costs(images)
    state = [f"{progress:.0%}", *unfinished(images)] if progress < 1 else time
    figures = [*state, *scores(ui, images), memory]
    notes = (levels_label(images[0].shot) if len(images) == 1 else "") + _convention(images[0])
    return figures + notes.split(_BETWEEN)[1:]


def _lines(face: Face, figures: list[str], room: float) -> list[str]:
    lines = figures[:1]
    for figure in figures[1:]:
        if face.width(lines[-1] + _BETWEEN + figure) <= room:
            lines[-1] += _BETWEEN + figure
        else:
            lines.append(figure)
    return [face.fitted(line, room) for line in lines]


def _progress(ui: Gui, images: list[PaneImage]) -> float:
    if any(image in ui.session.canvas.interim for image in images) and ui.session.progress:
        return ui.session.progress[1]
    return min(image.progress for image in images)


def _label(ui: Gui, name: str, images: list[PaneImage], pixels: Rect, at_right: bool = False) -> Box | None:
    area, faces = visible_part(ui, pixels), ui.faces
    if area.width < _LEAST_ROOM:
        return None
    figures = _figures(ui, images)
    figure = _BETWEEN.join(figures)
    # Room for two digits, so that the plate does not flicker as the time varies.
    steady = _BETWEEN.join(["00.0 ms", *figures[1:]])
    figure_width = max(faces.small.width(figure), faces.small.width(steady))
    is_stacked = max(faces.strong.width(name) + figure_width + 3 * _PAD, _NARROW) > area.width
    face, pad = (faces.heading, 6) if is_stacked else (faces.strong, _PAD)
    name = face.fitted(name, area.width - 2 * pad)
    lines = _lines(faces.small, figures, area.width - 2 * pad)
    if is_stacked:
        width = min(max(face.width(name), figure_width) + 2 * pad, area.width)
        height = _HEIGHT + 6 + _LINE * (len(lines) - 1)
    else:
        width, height = face.width(name) + figure_width + 3 * pad, _HEIGHT
    box = Box(area.right - width if at_right else area.x, area.y, width, height)
    paint = Painter(imgui.get_background_draw_list())
    paint.plate(box)
    if not is_stacked:
        paint.text(face, box.x + pad, box.y + 8, name)
        paint.text(faces.small, box.right - pad - faces.small.width(figure), box.y + 10, figure, theme.ACCENT)
    else:
        paint.text(face, box.x + pad, box.y + 5, name)
        for row, line in enumerate(lines):
            paint.text(faces.small, box.x + pad, box.y + 20 + row * _LINE, line, theme.ACCENT)
    draw_progress(ui, paint, box, pad, images)
    return box


def draw_progress(ui: Gui, paint: Painter, box: Box, pad: float, images: list[PaneImage]) -> None:
    if (progress := _progress(ui, images)) < 1:
        track = Box(box.x + pad, box.bottom - 4, box.width - 2 * pad, 2)
        paint.fill(track, theme.EDGE)
        paint.fill(track._replace(width=track.width * progress), theme.ACCENT)
