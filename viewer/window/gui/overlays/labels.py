"""Each pane's name, time and progress."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.output.labels import pane_labels
from viewer.rendering.layouts import layout_of
from viewer.rendering.level_origin import levels_label
from viewer.rendering.pane_images import PaneImage
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter

_PAD = 11
_HEIGHT = 32
_LEAST_ROOM = 44
_NARROW = 170  # below this, all labels take two lines, so that those of a grid match


def visible_part(ui: Gui, pixels: Rect) -> Box:
    """What the panel leaves of a pane, less a margin."""
    box = ui.areas.box_of(pixels)
    margin = theme.MARGIN if box.width > 260 else theme.MARGIN / 2
    width = min(box.right, ui.areas.free.right) - box.x
    return Box(box.x + margin, box.y + margin, width - 2 * margin, box.height - 2 * margin)


def draw(ui: Gui) -> None:
    canvas = ui.session.canvas
    layout = layout_of(canvas.settings)
    if canvas.cells and layout == "difference":
        _label(ui, pane_labels(canvas)[0], canvas.images, canvas.cells[0].shown)
        return
    for index, (cell, image) in enumerate(zip(canvas.cells, canvas.images, strict=True)):
        _label(ui, cell.pane.label, [image], cell.shown, at_right=layout == "wipe" and index == 1)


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


def _label(ui: Gui, name: str, images: list[PaneImage], pixels: Rect, at_right: bool = False) -> None:
    area, faces = visible_part(ui, pixels), ui.faces
    if area.width < _LEAST_ROOM:
        return
    progress = min(image.progress for image in images)
    figure = f"{progress:.0%}" if progress < 1 else " + ".join(map(_time, images)) + " ms"
    figure += "".join(f" · {score:.1f} dB" for image in images if (score := ui.session.scores.of(image)))
    figure += (levels_label(images[0].shot) if len(images) == 1 else "") + _convention(images[0])
    # Room for two digits, so that the plate does not flicker as the time varies.
    figure_width = max(faces.small.width(figure), faces.small.width("00.0 ms"))
    is_stacked = max(faces.strong.width(name) + figure_width + 3 * _PAD, _NARROW) > area.width
    face, pad = (faces.heading, 6) if is_stacked else (faces.strong, _PAD)
    name = face.fitted(name, area.width - 2 * pad)
    if is_stacked:
        width, height = min(max(face.width(name), figure_width) + 2 * pad, area.width), _HEIGHT + 6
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
        paint.text(
            faces.small, box.x + pad, box.y + 20, faces.small.fitted(figure, width - pad), theme.ACCENT
        )
    if progress < 1:
        track = Box(box.x + pad, box.bottom - 4, width - 2 * pad, 2)
        paint.fill(track, theme.EDGE)
        paint.fill(track._replace(width=track.width * progress), theme.ACCENT)
