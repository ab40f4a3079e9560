"""The PSNR of panes as they are shown."""

from dataclasses import replace

import numpy as np

from viewer.analysis.mask import scored_pixels
from viewer.analysis.metrics import encoded, error, psnr
from viewer.analysis.truth import truth_pane
from viewer.rendering.canvas import Canvas
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.readback.surfaces import read_surfaces


def shown_pixels(image: PaneImage) -> np.ndarray:
    assert image.shot
    return encoded(
        image.target.read() * np.float32(image.brightening), image.shot.pane.look.color_space == "raw"
    )


def _against(canvas: Canvas, truth: PaneImage) -> list[float | None]:
    assert truth.shot
    goal, scored = shown_pixels(truth), scored_pixels(read_surfaces(canvas.device, truth.shot))
    return [
        psnr(error(shown_pixels(image), goal), scored) if image is not truth and scored.any() else None
        for image in canvas.images
    ]


def pane_scores(canvas: Canvas) -> list[float | None]:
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
