"""The PSNR of panes as they are shown."""

import numpy as np

from viewer.analysis.mask import scored_pixels
from viewer.analysis.metrics import encoded, error, psnr
from viewer.rendering.canvas import Canvas
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.readback.surfaces import read_surfaces


def shown_pixels(image: PaneImage) -> np.ndarray:
    assert image.shot
    return encoded(
        image.target.read() * np.float32(image.brightening), image.shot.pane.look.color_space == "raw"
    )


def pane_scores(canvas: Canvas) -> list[float | None]:
    """Of a finished canvas, against the pane that shows the ground truth. None where there is no score."""
    truth = next((image for image in canvas.images if image.shot and image.shot.pane.filter.is_truth), None)
    if not (
        truth and truth.shot and (scored := scored_pixels(read_surfaces(canvas.device, truth.shot))).any()
    ):
        return [None] * len(canvas.images)
    goal = shown_pixels(truth)
    return [
        None if each is truth else psnr(error(shown_pixels(each), goal), scored) for each in canvas.images
    ]
