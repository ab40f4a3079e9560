"""The error in the pixels that a score leaves out, and when it makes that score misleading."""

from typing import NamedTuple

import numpy as np

from viewer.analysis.mask import near_model, scored_pixels
from viewer.analysis.metrics import psnr
from viewer.rendering.readback.surfaces import Surfaces

# A score that would lose this many dB with more pixels holds only a quarter of the error.
_MUCH_LOWER = 6.0
# Every filter that takes one sample has jagged silhouettes, so those alone must cost far more to be news.
_FAR_LOWER = 20.0


class Wider(NamedTuple):
    """PSNR over other pixels than the scored ones; None where there are no such pixels."""

    left_out: float | None
    covered: float | None
    model: float | None

    def hidden_by(self, score: float, pixels: str) -> tuple[str, float] | None:
        """What `score` hides, if it hides much: "seams", "silhouettes" or "background"; and the fair dB."""
        if pixels == "interior" and self.covered is not None and score - self.covered >= _MUCH_LOWER:
            return "seams", self.covered
        if self.model is not None and score - self.model >= (_MUCH_LOWER if pixels == "all" else _FAR_LOWER):
            return "background" if pixels == "all" else "silhouettes", self.model
        return None


class LeftOut:
    """The pixels of the model that are not `scored`."""

    def __init__(self, surfaces: Surfaces, scored: np.ndarray) -> None:
        self._masks = surfaces.hit & ~scored, scored_pixels(surfaces, "covered"), near_model(surfaces.hit)
        self.fraction = float(self._masks[0].sum() / max(surfaces.hit.sum(), 1))

    def measure(self, errors: np.ndarray) -> Wider:
        return Wider(*(psnr(errors, mask) if mask.any() else None for mask in self._masks))
