"""With the ground truth in one pane, the PSNR of the others as they are shown."""

import numpy as np

from viewer.analysis.mask import scored_pixels
from viewer.analysis.metrics import error, psnr
from viewer.analysis.pane_scores import shown_pixels
from viewer.rendering.canvas import Canvas
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.readback.surfaces import read_surfaces

# Scoring reads every pixel back, so it waits for a camera at rest and is not done every frame.
_FIRST_WAIT_SECONDS = 0.3
_EVERY_SECONDS = 1.5


class LiveScores:
    """Each finished pane's PSNR, while another pane shows the ground truth."""

    def __init__(self) -> None:
        self._scores: dict[PaneImage, float] = {}
        self._shots: list[object] = []
        self._geometry: object = None
        self._scored = np.zeros(0, bool)
        self._due = 0.0

    def of(self, image: PaneImage) -> float | None:
        return self._scores.get(image)

    def update(self, canvas: Canvas, now: float) -> None:
        shots: list[object] = [image.shot for image in canvas.images]
        if canvas.interim:
            self._shots, self._scores = [], {}
            return
        if shots != self._shots:
            self._shots, self._scores, self._due = shots, {}, now + _FIRST_WAIT_SECONDS
        truth = next(
            (image for image in canvas.images if image.shot and image.shot.pane.filter.is_truth), None
        )
        others = [image for image in canvas.images if image is not truth and image.is_done]
        if not (truth and truth.shot and others) or (now < self._due and not canvas.is_done):
            return
        if self._geometry != truth.shot:
            self._geometry = truth.shot
            self._scored = scored_pixels(read_surfaces(canvas.device, truth.shot))
        if self._scored.any():
            goal = shown_pixels(truth)
            self._scores = {image: psnr(error(shown_pixels(image), goal), self._scored) for image in others}
        self._due = now + _EVERY_SECONDS
