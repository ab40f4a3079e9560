"""The pinned pixel, its triangle and the one under the cursor, marked in the picture."""

import numpy as np
from slimgui import imgui

from viewer.diagrams.palette import FOOTPRINT, TRIANGLE
from viewer.diagrams.sketch import Box, Point
from viewer.images.rect import Rect
from viewer.rendering.draws import Shot, shaped
from viewer.rendering.layouts import Cell
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.recording import Recording
from viewer.window.state.inspector import Triangle

# The view's four sides in clip space, a little outside it so that the cut edges do not show.
_SIDES = np.array([[1, 0, 0, 1.1], [-1, 0, 0, 1.1], [0, 1, 0, 1.1], [0, -1, 0, 1.1]])
_RING = 20
_HALO = (0.0, 0.0, 0.0, 0.85)


def outline(shot: Shot, triangle: Triangle) -> np.ndarray:
    """What is in view of it, in the shot's pixels. Its corners may be behind the camera."""
    mesh = shot.scene.model.meshes[triangle[0]]
    corners = list(np.c_[mesh.positions[mesh.triangles[triangle[1]]], np.ones(3)] @ shot.to_clip().T)
    for side in _SIDES:
        kept = []
        for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
            here, there = start @ side, end @ side
            if here > 0:
                kept.append(start)
            if (here > 0) != (there > 0):
                kept.append(start + (end - start) * here / (here - there))
        corners = kept
    clip = np.array([corner for corner in corners if corner[3] > 0]).reshape(-1, 4)
    return np.asarray((clip[:, :2] / clip[:, 3:] + 1) / 2 * shot.size)


def draw(ui: Gui) -> None:
    inspector, canvas = ui.inspector, ui.session.canvas
    pin, probe = inspector.pin, inspector.live_probe.probe
    if not (inspector.is_open and inspector.is_marked and pin):
        return
    sketch = Recording(ui.session.device.ctx, ui.faces, ui.areas.scale)
    for index, (cell, image) in enumerate(zip(canvas.cells, canvas.images, strict=True)):
        # The panes of a difference lie on top of each other.
        if image.shot is None or (index and cell.shown == canvas.cells[0].shown):
            continue
        shot = shaped(ui.session.device, image.shot)
        with sketch.clipped(ui.areas.box_of(cell.shown)):
            if inspector.hovered_triangle:
                points = _placed(ui, cell, outline(shot, inspector.hovered_triangle))
                # No tint, which would falsify the very pixels that are being inspected.
                sketch.line(points, theme.SHADOW, 3.5, closed=True)
                sketch.line(points, FOOTPRINT, 1.5, closed=True)
            is_linked = inspector.tab in ("texture", "steps")
            if (
                is_linked
                and probe
                and probe.inspection.mesh is not None
                and probe.inspection.triangle is not None
            ):
                points = _placed(ui, cell, outline(shot, (probe.inspection.mesh, probe.inspection.triangle)))
                sketch.line(points, theme.SHADOW, 3.5, closed=True)
                sketch.line(points, TRIANGLE, 1.5, closed=True)
        x, y = cell.frame.x + pin.pixel[0], cell.frame.y + pin.pixel[1]
        if cell.shown.contains(x, y):
            pixel = ui.areas.box_of(Rect(x, y, 1, 1))
            with sketch.clipped(ui.areas.stage):
                _sight(sketch, pixel, theme.ACCENT if index == pin.pane else theme.INK)
            if index == pin.pane:
                ui.places["inspector/pin"] = pixel
    sketch.replay(imgui.get_background_draw_list(), ui.renderer)


def _placed(ui: Gui, cell: Cell, pixels: np.ndarray) -> list[Point]:
    return [
        ((cell.frame.x + x) / ui.areas.scale, (cell.frame.y + y) / ui.areas.scale) for x, y in pixels.tolist()
    ]


def _sight(sketch: Recording, pixel: Box, color: theme.Color) -> None:
    """Open in the middle, to leave the pixel and what is written round it in sight."""
    x, y = pixel.x + pixel.width / 2, pixel.y + pixel.height / 2
    ring = [
        (x + _RING * np.cos(a), y + _RING * np.sin(a)) for a in np.linspace(0, 2 * np.pi, 40, endpoint=False)
    ]
    for ink, thickness in ((_HALO, 7.0), (color, 3.0)):
        sketch.line(ring, ink, thickness, closed=True)
        for right, down in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            sketch.line([(x + far * right, y + far * down) for far in (_RING, _RING + 12)], ink, thickness)
