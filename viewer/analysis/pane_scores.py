"""The PSNR of panes as they are shown."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from viewer.analysis.left_out import LeftOut
from viewer.analysis.magnified import MOSTLY, magnified_fraction
from viewer.analysis.mask import scored_pixels
from viewer.analysis.metrics import encoded, error, psnr
from viewer.analysis.truth import truth_pane
from viewer.gpu.device import Device
from viewer.rendering.canvas import Canvas
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.readback.surfaces import read_surfaces


def shown_pixels(image: PaneImage) -> np.ndarray:
    assert image.shot
    return encoded(
        image.target.read() * np.float32(image.brightening), image.shot.pane.look.color_space == "raw"
    )


class PaneScore(NamedTuple):
    psnr: float
    # For a label: the score, then whatever must be said beside it.
    figures: tuple[str, ...]


class Judge:
    """Scores pictures of one view over its interior pixels, or over the whole model if it has none."""

    def __init__(self, device: Device, truth: Shot) -> None:
        surfaces = read_surfaces(device, replace(truth, pane=truth.pane.with_look(color_map=True)))
        interior = scored_pixels(surfaces)
        self._is_all_edges = not interior.any()
        self._scored = surfaces.hit if self._is_all_edges else interior
        self._left_out = LeftOut(surfaces, self._scored)
        self._is_magnified = magnified_fraction(truth, surfaces, self._scored) > MOSTLY

    def score(self, image: PaneImage, goal: np.ndarray, is_final: bool = True) -> PaneScore | None:
        """`is_final` is whether `goal`, the truth, has all its samples."""
        if not self._scored.any():
            return None
        errors = error(shown_pixels(image), goal)
        score = psnr(errors, self._scored)
        figures = [f"{score:.1f} dB" + " with edges" * self._is_all_edges + " so far" * (not is_final)]
        if hidden := self._left_out.measure(errors).hidden_by(score, "interior"):
            figures.append(f"{hidden[1]:.1f} dB with {hidden[0]}")
        if self._is_magnified:
            figures.append("magnified: the truth is bilinear")
        return PaneScore(score, tuple(figures))


def _against(canvas: Canvas, truth: PaneImage) -> list[PaneScore | None]:
    assert truth.shot
    goal, judge = shown_pixels(truth), Judge(canvas.device, truth.shot)
    return [None if image is truth else judge.score(image, goal) for image in canvas.images]


def judged_panes(canvas: Canvas) -> list[PaneScore | None]:
    """Of a finished canvas, against the ground truth, which is drawn unless a pane shows it."""
    for image in canvas.images:
        if image.shot and image.shot.pane.filter.is_truth:
            return _against(canvas, image)
    shot = canvas.images[0].shot
    assert shot
    truth = PaneImage(canvas.device, shot.size)
    try:
        truth.start(replace(shot, pane=truth_pane(canvas.settings.look)))
        truth.finish()
        return _against(canvas, truth)
    finally:
        truth.release()


def pane_scores(canvas: Canvas) -> list[float | None]:
    """The dB alone."""
    return [score.psnr if score else None for score in judged_panes(canvas)]
