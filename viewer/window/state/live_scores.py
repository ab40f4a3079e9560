"""With the ground truth in one pane, the PSNR of the others as they are shown."""

from viewer.analysis.pane_scores import Judge, PaneScore, shown_pixels
from viewer.rendering.canvas import Canvas
from viewer.rendering.pane_images import PaneImage

# Scoring reads every pixel back, so it waits for a camera at rest and is not done every frame.
_FIRST_WAIT_SECONDS = 0.3
_EVERY_SECONDS = 1.5


class LiveScores:
    """Each finished pane's PSNR, while another pane shows the ground truth."""

    def __init__(self) -> None:
        self._scores: dict[PaneImage, PaneScore | None] = {}
        self._shots: list[object] = []
        self._geometry: object = None
        self._judge: Judge | None = None
        self._due = 0.0

    def of(self, image: PaneImage) -> float | None:
        return score.psnr if (score := self._scores.get(image)) else None

    def figures(self, image: PaneImage) -> tuple[str, ...]:
        return score.figures if (score := self._scores.get(image)) else ()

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
        # A pane with `taa` is scored on its still alone, as in `compare`.
        others = [each for each in canvas.images if each is not truth and each.is_done and not each.follows]
        if not (truth and truth.shot and others) or (now < self._due and not canvas.is_done):
            return
        if self._judge is None or self._geometry != truth.shot:
            self._geometry, self._judge = truth.shot, Judge(canvas.device, truth.shot)
        goal = shown_pixels(truth)
        self._scores = {image: self._judge.score(image, goal, truth.is_done) for image in others}
        self._due = now + _EVERY_SECONDS
