"""Bars of measured time and reads, for four filters in the shader and in the sampler."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from viewer.analysis.costs import frame_times, mean_reads
from viewer.diagrams.annotations import notice, wrapped
from viewer.diagrams.palette import INK, MUTED, SERIES
from viewer.diagrams.sketch import Box
from viewer.rendering.canvas import Canvas
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.panes import resolve_pane
from viewer.settings.cameras import camera_for
from viewer.settings.records import Spec
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "Bars for nearest, bilinear, trilinear and anisotropic filtering: the texels that each reads a pixel, "
    "and its time for a frame as shader code and by the sampler."
)
VALUES = {"size": Value(1, 0, 2, whole=True)}
SIZES = (320, 180), (480, 270), (640, 360)
FILTERS = "nearest", "bilinear", "trilinear", "aniso"


class Cost(NamedTuple):
    reads: float
    times: list[float]  # in the shader, then in the sampler if it has the mode


# Measuring takes too long to repeat for every frame of the window.
_measured: WeakKeyDictionary[Canvas, dict[Hashable, list[Cost]]] = WeakKeyDictionary()


def measure(canvas: Canvas, size: tuple[int, int]) -> list[Cost]:
    device, shown = canvas.device, canvas.images[0].shot
    assert shown
    camera = camera_for(shown.scene, canvas.settings, size[0] / size[1])
    base, costs = Shot(shown.scene, shown.pane, camera, size), []
    for name in FILTERS:
        names = [name, f"hw-{name}"] if name != "aniso" or device.has_anisotropy else [name]
        shots = [replace(base, pane=resolve_pane(Spec(each), canvas.settings.look)) for each in names]
        # The first drawing of each compiles it.
        drawn = [render_shot(device, shot)[..., 3] > 0 for shot in shots]
        reads = mean_reads(device, shots[0], drawn[0]) if drawn[0].any() else None
        costs.append(Cost(reads or 0.0, frame_times(device, shots, lambda _: None)))
    return costs


def _costs(canvas: Canvas, size: tuple[int, int]) -> list[Cost] | None:
    known, key = _measured.setdefault(canvas, {}), (size, canvas.settings.source, canvas.settings.look)
    if key not in known and canvas.images and canvas.is_done and not canvas.interim:
        known[key] = measure(canvas, size)
    return known.get(key)


def draw(easel: Easel, box: Box) -> None:
    sketch, canvas, size = easel.sketch, easel.canvas, SIZES[int(easel.values["size"])]
    easel.choice("size", Box(box.x + 12, box.y + 372, 480, 32), [f"{x} \u00d7 {y}" for x, y in SIZES])
    costs = _costs(canvas, size) if canvas else None
    if not (canvas and costs):
        notice(sketch, box._replace(height=360), "The filters are timed once the scene is drawn.")
        return
    most_reads = max(1, *(cost.reads for cost in costs))
    most_time = max(1e-6, *(time for cost in costs for time in cost.times))
    easel.label((box.x + 12, box.y + 18), "Reads a pixel", size=20)
    easel.label((box.x + 190, box.y + 18), r"A frame, by \2{shader} and \1{sampler}", size=20)
    for place, (name, cost) in enumerate(zip(FILTERS, costs, strict=True)):
        top = box.y + 50 + 80 * place
        easel.label((box.x + 12, top + 13), name, size=21)
        bars = [(Box(box.x + 12, top + 30, 110 * cost.reads / most_reads, 26), f"{cost.reads:.3g}", INK)]
        for row, time in enumerate(cost.times):
            bar = Box(box.x + 190, top + 30 * row, 215 * time / most_time, 26)
            bars.append((bar, f"{time:.{1 if time >= 1 else 2}f} ms", SERIES[1 - row]))
        for bar, text, ink in bars:
            sketch.fill(bar._replace(width=max(bar.width, 2)), ink)
            easel.label((bar.right + 9, bar.y + 13), text, ink, 19)
    lines = wrapped(sketch, f"Measured on {canvas.device.name}", box.width - 24, 16)
    for row, line in enumerate(lines[:2]):
        sketch.text((box.x + 12, box.y + 414 + 20 * row), line, MUTED, 16)
