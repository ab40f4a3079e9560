"""Three frames of a turning wheel: how far it really goes, and how far it seems to."""

import math

import numpy as np

from viewer.diagrams.palette import MUTED, SERIES, faded
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import signed
from viewer.tour.easel import Easel

ALT = "Three frames of a wheel. One marked spoke steps clockwise, while the spoke nearest the top slips back."
VALUES = {"frames": Value(13, 6, 36, whole=True)}  # to a turn
_GAP, _RADIUS = 30, 120  # degrees between spokes


def seen_step(frames: int) -> float:
    """The least turn, in degrees clockwise, that takes one frame's spokes to the next's."""
    return 360 / frames - _GAP * round(360 / frames / _GAP)


def _towards(hub: Point, degrees: float, radius: float = _RADIUS) -> Point:
    return hub[0] + radius * math.sin(math.radians(degrees)), hub[1] - radius * math.cos(
        math.radians(degrees)
    )


def draw(easel: Easel, box: Box) -> None:
    sketch, frames, (real_ink, seen_ink, *_) = easel.sketch, easel.values["frames"], SERIES
    step, seen = 360 / frames, seen_step(frames)
    for frame in range(3):
        hub = box.x + 182 + 330 * frame, box.y + 190
        easel.label((hub[0], box.y + 22), f"Frame {frame + 1}", size=22, anchor=0.5)
        sketch.line([_towards(hub, turn) for turn in range(0, 360, 5)], MUTED, 6, closed=True)
        for spoke in range(0, 360, _GAP):
            sketch.line([hub, _towards(hub, spoke + frame * step)], faded(MUTED, 0.7), 3)
        sketch.line([_towards(hub, 0, _RADIUS + 4), _towards(hub, 0, _RADIUS + 30)], MUTED, 1.5)
        for angle, ink, width, reach in ((frame * step, real_ink, 9, 12), (frame * seen, seen_ink, 5, 22)):
            sketch.line([hub, _towards(hub, angle)], ink, width)
            sketch.line([_towards(hub, turn, _RADIUS + reach) for turn in np.linspace(0, angle, 24)], ink, 4)
            sketch.dot(_towards(hub, angle, _RADIUS + reach), 5, ink)
        sketch.dot(hub, 11, MUTED)
    easel.slider("frames", Box(box.x + 40, box.y + 366, 340, 44), f"{frames} frames a turn", 6, 36, 1)
    verdict = (
        "still"
        if seen == 0
        else "either way"
        if abs(seen) == _GAP / 2
        else "backwards"
        if seen < 0
        else "forwards"
    )
    easel.label((box.x + 430, box.y + 366), f"Real step: 360° / {frames} = {step:.1f}°", real_ink, 26)
    sums = f"{step:.1f}° \N{MINUS SIGN} {step - seen:.0f}° = {signed(seen, 1)}°"
    easel.label((box.x + 430, box.y + 412), f"Seen step: {sums}, {verdict}", seen_ink, 26)
