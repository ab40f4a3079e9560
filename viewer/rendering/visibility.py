"""Which triangles a view shows. A shift of the picture reveals none, so a truth's samples share this."""

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import window_on
from viewer.rendering.draws import Draws, Shot, shaped
from viewer.rendering.jitter import sample_offsets
from viewer.rendering.readback.surfaces import surface_draws

SURVEYS = 16
_TRIANGLE_NUMBERS = 5  # the part of views/surfaces.glsl
# The share of the view that may belong to triangles that no survey hit.
_MOST_MISSED = 2e-4


def _numbers(pixels: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """Each pixel's triangle, counted through the model from 1; the background is 0."""
    high, low, _, mesh = pixels.astype(np.int32).T
    return np.asarray(np.r_[0, firsts + 1][mesh] + (high << 12) + low, np.int32)


def narrow(device: Device, shot: Shot, draws: Draws, region: Rect, wanted: np.ndarray) -> None:
    """Leaves `draws` only the triangles that show in the `wanted` pixels of `region`, if that is safe.

    Only a triangle that is drawn after something that it hides stays in the depth pass.
    """
    shot = shaped(device, shot)
    meshes, numbering = shot.scene.model.meshes, surface_draws(device, shot)
    firsts = np.cumsum([0, *(len(mesh.triangles) for mesh in meshes)])
    windows = [
        window_on(shot.size, region.x + right, region.y + down, region.width, region.height)
        for right, down in sample_offsets(SURVEYS, "box")
    ]
    target, wanted = Target(device.ctx, (region.width, region.height)), wanted.ravel()

    def look(through: Draws, window: np.ndarray, share: float | None) -> np.ndarray:
        through.clear(target)
        through.run(target, window, share)
        return target.read().reshape(-1, 4)

    try:
        numbering.uniforms["part"] = _TRIANGLE_NUMBERS
        seen = np.array([_numbers(look(numbering, window, None), firsts) for window in windows])
        hits = np.bincount(seen.ravel(), minlength=firsts[-1] + 1)[1:]
        # Good 1953: what was never seen is about as common as what was seen once.
        if (hits == 1).sum() > _MOST_MISSED * hits.sum():
            return
        hits = np.bincount(seen[:, wanted].ravel(), minlength=firsts[-1] + 1)[1:]
        by_mesh = {number: each for number, each in enumerate(np.split(hits, firsts[1:-1])) if each.any()}
        # Meshes of large triangles go last: they cost least in the depth pass.
        ranked = sorted(by_mesh, key=lambda number: by_mesh[number].sum() / np.count_nonzero(by_mesh[number]))
        orders = {number: np.flatnonzero(by_mesh[number]) for number in ranked}
        draws.choose({number: (order, 0) for number, order in orders.items()})
        is_late = np.zeros(firsts[-1] + 1, bool)
        for window, nearest in zip(windows, seen, strict=True):
            is_late[nearest[wanted & (look(draws, window, 1.0)[:, 3] > 1.5)]] = True
        chosen = {}
        for number, order in orders.items():
            late = is_late[firsts[number] + 1 + order]
            chosen[number] = np.r_[order[~late], order[late]], int(late.sum())
        draws.choose(chosen)
    finally:
        target.release()
