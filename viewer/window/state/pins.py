"""The pinned pixel, and where it lies among the panes."""

from typing import NamedTuple

import numpy as np

from viewer.analysis.inspection.maps import chosen_map
from viewer.images.rect import Rect
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import Cell, layout_of
from viewer.rendering.readback.surfaces import read_surfaces

Pixel = tuple[int, int]
# In texels: long enough for filters to differ, and short enough for every texel read to be drawn large.
_TELLING_FOOTPRINT = 6.0


class Pin(NamedTuple):
    """The pixel that the inspector is on, counted within its pane."""

    pane: int
    pixel: Pixel
    size: tuple[int, int]  # of the frame that the pixel is in

    def moved(self, right: int, down: int) -> "Pin":
        x, y = self.pixel[0] + right, self.pixel[1] + down
        return self._replace(pixel=(min(max(x, 0), self.size[0] - 1), min(max(y, 0), self.size[1] - 1)))


def frame_size(canvas: Canvas) -> tuple[int, int]:
    return canvas.cells[0].frame.width, canvas.cells[0].frame.height


def visible(cell: Cell) -> Rect:
    """The part that is shown, within the cell's own frame."""
    return cell.shown._replace(x=cell.shown.x - cell.frame.x, y=cell.shown.y - cell.frame.y)


def pin_at(canvas: Canvas, x: float, y: float) -> Pin | None:
    """For a position in the whole picture."""
    for index, cell in enumerate(canvas.cells):
        if cell.shown.contains(x, y):
            return Pin(index, (int(x) - cell.frame.x, int(y) - cell.frame.y), frame_size(canvas))
    return None


def refitted(pin: Pin, canvas: Canvas) -> Pin:
    """On the same line of sight after a change of size or layout; in a wipe, in the pane that shows it."""
    size = frame_size(canvas)
    if size != pin.size:
        # The field of view is vertical, so the picture scales with its height, about its centre.
        zoom = size[1] / pin.size[1]
        x, y = (
            int((at + 0.5 - old / 2) * zoom + new / 2)
            for at, old, new in zip(pin.pixel, pin.size, size, strict=True)
        )
        pin = Pin(pin.pane, (x, y), size).moved(0, 0)
    if layout_of(canvas.settings) in ("wipe", "difference"):
        return pin_at(canvas, *pin.pixel) or pin
    return pin if pin.pane < len(canvas.cells) else pin._replace(pane=0)


def first_pin(canvas: Canvas) -> Pin:
    """A textured pixel of the left pane, near its middle, with a footprint worth looking at."""
    pane = next((index for index, cell in enumerate(canvas.cells) if min(cell.shown[2:])), 0)
    shot, part = canvas.images[pane].shot, visible(canvas.cells[pane])
    assert shot
    surfaces = read_surfaces(canvas.device, shot, part)
    materials = [mesh.material for mesh in shot.scene.model.meshes]
    slots = [each.slots.get(chosen_map(each, None)) for each in materials]
    # The last row is the background's, whose mesh is -1.
    sizes = np.array([*(each.image.size if each else (0, 0) for each in slots), (0, 0)])
    step = max(min(part.width, part.height) // 60, 1)
    grid = np.s_[::step, ::step]
    size = sizes[surfaces.mesh[grid]]
    length = np.maximum(
        *(np.linalg.norm(d[grid] * size, axis=-1) for d in (surfaces.duv_dx, surfaces.duv_dy))
    )
    y, x = np.indices(length.shape) * step
    cost = 8 * ((x / part.width - 0.6) ** 2 + (y / part.height - 0.5) ** 2)
    cost += np.minimum(np.abs(np.log2(np.nan_to_num(length) / _TELLING_FOOTPRINT + 1e-6)), 8) / 2
    cost += 100 * ~surfaces.hit[grid] + 100 * (size[..., 0] == 0)
    best = int(cost.argmin())
    return Pin(pane, (part.x + int(x.flat[best]), part.y + int(y.flat[best])), shot.size)
