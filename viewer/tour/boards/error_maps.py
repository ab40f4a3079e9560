"""How far each pane is from the last one, the truth, and where its filter reads for the inspected pixel."""

from weakref import WeakKeyDictionary

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.analysis.metrics import encoded, error, psnr
from viewer.diagrams.annotations import notice
from viewer.diagrams.palette import SERIES
from viewer.diagrams.shading import ramp
from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.rendering.canvas import Canvas
from viewer.rendering.draws import Shot
from viewer.rendering.readback.lookups import record
from viewer.rendering.replay import TAP, Replay
from viewer.rendering.slots import bind_slot
from viewer.tour.boards import Value
from viewer.tour.boards._long_footprints import Patch, plan_probes, steps_at, trilinear_probe
from viewer.tour.easel import Easel

ALT = (
    "Three error maps: trilinear's is bright, that of probes dimmer, and footprint's nearly black, with PSNR "
    "rising. Below them, one large probe, a row of probes, and a grid of taps that fills the footprint."
)
VALUES = {"gain": Value(20, 1, 64)}
_HEAT = np.array([(0, 0, 0), SERIES[1][:3], (1, 1, 1)])
_MAP = 152, 150
Measured = list[tuple[np.ndarray, float]]
# Each canvas's last results, and what they were worked out from.
_errors: WeakKeyDictionary[Canvas, tuple[object, Measured]] = WeakKeyDictionary()
_taps: WeakKeyDictionary[Probe, dict[str, np.ndarray]] = WeakKeyDictionary()


def measured(canvas: Canvas) -> Measured:
    """For each pane but the last: the size of the error in its middle, and its PSNR over the whole."""
    key = [
        (id(image.shot.scene), image.shot.pane, image.shot.camera, image.shot.size)
        for image in canvas.images
        if image.shot
    ]
    if canvas not in _errors or _errors[canvas][0] != key:
        *panes, truth = (encoded(image.target.read(), False) for image in canvas.images)
        step = max(min(truth.shape[1] // _MAP[0], truth.shape[0] // _MAP[1]), 1)
        left, top = (
            max(have - step * want, 0) // 2 for have, want in zip(truth.shape[1::-1], _MAP, strict=True)
        )
        middle = np.s_[top : top + step * _MAP[1] : step, left : left + step * _MAP[0] : step]
        errors, scored = [error(pane, truth) for pane in panes], np.ones(truth.shape[:2], bool)
        _errors[canvas] = key, [(np.abs(each[middle]).mean(axis=2), psnr(each, scored)) for each in errors]
    return _errors[canvas][1]


def taps(canvas: Canvas, shot: Shot, probe: Probe) -> np.ndarray:
    """Where the running shader reads, in level-0 texels from the footprint's centre."""
    known, device, found = _taps.setdefault(probe, {}), canvas.device, probe.inspection
    if shot.pane.label not in known:
        trace = None
        if probe.texels and found.mesh is not None and not shot.pane.filter.is_hardware:
            bound = bind_slot(
                device.textures, shot.pane, shot.scene.model.meshes[found.mesh].material, "base"
            )
            lookup = record(device, shot, Rect(*found.pixel, 1, 1))
            trace = Replay(device, shot.pane, bound).trace(lookup.rows())
        known[shot.pane.label] = np.empty((0, 2))
        if trace:
            places = trace.place[(trace.kind == TAP) & (trace.weight != 0)]
            known[shot.pane.label] = (places - lookup.uv[0]) * found.texture_size
    return known[shot.pane.label]


def _reads(easel: Easel, box: Box, canvas: Canvas, shot: Shot) -> None:
    sketch, steps, name = easel.sketch, steps_at(easel.probe), shot.pane.filter.name
    patch = Patch(box, (box.height - 10) / max(trilinear_probe(steps).width, *abs(steps).sum(axis=0)))
    patch.backdrop(sketch)
    with sketch.clipped(box):
        patch.footprint(sketch, steps)
        if name in ("trilinear", "aniso"):
            probes = plan_probes(steps) if name == "aniso" else trilinear_probe(steps)
            patch.probes(sketch, probes, SERIES[0])
            count, noun = len(probes.centres), "probe"
        else:
            places = patch.at(taps(canvas, shot, easel.probe)) if easel.probe else []
            for at in places:
                sketch.dot(at, 2.8, SERIES[0])
            count, noun = len(places), "tap"
    if count:
        easel.label(
            (box.x + box.width / 2, box.bottom + 14), f"{count} {noun}{'s' * (count > 1)}", SERIES[0], 19, 0.5
        )


def draw(easel: Easel, box: Box) -> None:
    canvas, gain = easel.canvas, easel.values["gain"]
    easel.slider(
        "gain",
        Box(box.x + 8, box.y + 414, box.width - 16, 44),
        f"Errors, {gain:.0f} times as bright",
        1,
        64,
        log=True,
    )
    if not (canvas and canvas.is_done and len(canvas.images) > 1 and not canvas.interim):
        notice(easel.sketch, box, "The errors appear once the truth is drawn.")
        return
    for column, (image, (errors, score)) in enumerate(zip(canvas.images[:3], measured(canvas), strict=False)):
        assert image.shot
        place = Box(box.x + 12 + column * 162, box.y + 32, *_MAP)
        middle, name = place.x + place.width / 2, image.shot.pane.filter.name
        easel.label(
            (middle, box.y + 16), "Probes" if name == "aniso" else name[:12].capitalize(), size=21, anchor=0.5
        )
        easel.sketch.image(place, ramp(np.round(errors * gain * 16) / 16, (0, 0.6, 1), _HEAT))
        easel.label((middle, place.bottom + 17), f"PSNR {score:.1f} dB", SERIES[1], 21, 0.5)
        _reads(easel, Box(place.x, box.y + 220, place.width, 160), canvas, image.shot)
