"""Which triangles a view shows. A shift of the picture reveals none, so a truth's samples share this."""

from collections.abc import Iterator

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import window_on
from viewer.rendering.draws import Draws, Shot, shaped
from viewer.rendering.jitter import GAUSSIAN_CUT, sample_offsets
from viewer.rendering.readback.surfaces import surface_draws

SURVEYS = 16
_REACH = int(GAUSSIAN_CUT)
_TRIANGLE_NUMBERS = 5  # the part of views/surfaces.glsl
# The share of the view that may belong to triangles that no draw of the survey hit.
_MOST_MISSED = 2e-4


def _over_reach(join: np.ufunc, values: np.ndarray) -> np.ndarray:
    """Joins the values that each pixel's samples reach, using up a margin of `_REACH`."""
    for _ in range(2):
        values = join.reduce([values[at : len(values) - 2 * _REACH + at] for at in range(2 * _REACH + 1)]).T
    return values


class Survey:
    """The triangles at `SURVEYS` places in each pixel of a region, and of the margin that samples reach."""

    def __init__(self, device: Device, shot: Shot, region: Rect) -> None:
        self._device, self._size = device, shot.size
        x, y, width, height = region
        self._around = Rect(x - _REACH, y - _REACH, width + 2 * _REACH, height + 2 * _REACH)
        # Triangles are counted through the model from 1. The background is 0.
        counts = (len(mesh.triangles) for mesh in shaped(device, shot).scene.model.meshes)
        self._firsts = np.cumsum([1, *counts])
        numbering, firsts = surface_draws(device, shot), np.r_[0, self._firsts].astype(np.int32)
        numbering.uniforms["part"] = _TRIANGLE_NUMBERS
        self._seen = np.empty((SURVEYS, self._around.height, self._around.width), np.int32)
        for seen, pixels in zip(self._seen, self._pictures(numbering), strict=True):
            high, low, mesh = (pixels[..., channel].astype(np.int32) for channel in (0, 1, 3))
            seen[:] = firsts.take(mesh) + (high << 12) + low

    def _pictures(self, draws: Draws, share: float | None = None) -> Iterator[np.ndarray]:
        x, y, width, height = self._around
        target = Target(self._device.ctx, (width, height))
        try:
            for right, down in sample_offsets(SURVEYS, "box"):
                draws.clear(target)
                draws.run(target, window_on(self._size, x + right, y + down, width, height), share)
                yield target.read()
        finally:
            target.release()

    def _hits(self, where: np.ndarray | slice) -> np.ndarray:
        hits = np.zeros(self._firsts[-1], int)
        for seen in self._seen:
            hits += np.bincount(seen[where].ravel(), minlength=len(hits))
        return hits

    @property
    def is_complete(self) -> bool:
        """What was never seen is about as common as what was seen once (Good 1953)."""
        hits = self._hits(slice(None))[1:]
        return bool((hits == 1).sum() <= _MOST_MISSED * hits.sum())

    def shows_model(self) -> np.ndarray:
        """The pixels with a sample on some triangle."""
        return _over_reach(np.maximum, self._seen.max(axis=0)) > 0

    def within_one_triangle(self) -> np.ndarray:
        """The pixels whose samples all lie on the same one."""
        least = _over_reach(np.minimum, self._seen.min(axis=0))
        return (least > 0) & (least == _over_reach(np.maximum, self._seen.max(axis=0)))

    def narrow(self, draws: Draws, wanted: np.ndarray) -> None:
        """Leaves `draws` only the triangles that the `wanted` pixels' samples can hit.

        Only a triangle that is drawn after something that it hides stays in the depth pass.
        """
        firsts, reached = self._firsts, _over_reach(np.logical_or, np.pad(wanted, 2 * _REACH))
        by_mesh = np.split(self._hits(reached), firsts[:-1])[1:]
        shown = {number: np.flatnonzero(hits) for number, hits in enumerate(by_mesh) if hits.any()}
        # Meshes of large triangles go last: they cost least in the depth pass.
        ranked = sorted(shown, key=lambda number: by_mesh[number].sum() / len(shown[number]))
        draws.choose({number: (shown[number], 0) for number in ranked})
        is_late = np.zeros(firsts[-1], bool)
        for seen, layers in zip(self._seen, self._pictures(draws, share=1.0), strict=True):
            is_late[seen[reached & (layers[..., 3] > 1.5)]] = True
        chosen = {}
        for number in ranked:
            late = is_late[firsts[number] + shown[number]]
            chosen[number] = np.r_[shown[number][~late], shown[number][late]], int(late.sum())
        draws.choose(chosen)
