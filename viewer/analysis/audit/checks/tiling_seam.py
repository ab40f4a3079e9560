"""A repeated texture whose opposite edges do not meet."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._stored import channels_read, reads_alpha, steps
from viewer.analysis.audit.records import Finding, Proof, Texture, Use
from viewer.images.image import Image
from viewer.scene.material import BY_HEIGHT, Slot
from viewer.scene.model import Mesh

SUMMARY = "A repeated texture whose opposite edges do not meet."

VISIBLE = 6.0  # steps of 255
# How many times the step must exceed the strongest line inside the image, and the usual one.
OVER_STRONGEST, OVER_USUAL = 1.2, 2.0
PLAIN = 3.0  # times the usual step; under that, grain mostly hides it
OVERSHOOT = 0.05  # of the image: coordinates that stray less past an edge were not meant to repeat
_BANDS, _BAND_ROWS, _FEWEST_BANDS, _SMALLEST = 64, 3, 4, 16
_ON_EDGE = 1e-4


def find(texture: Texture) -> Iterator[Finding]:
    image = texture.image
    if min(image.size) < _SMALLEST:
        return
    seams = [
        (*seam, axis, use)
        for use in texture.uses
        for axis in range(2)
        if use.slot.wrap[axis] == "repeat" and use.slot.uv_set != BY_HEIGHT
        if (seam := _seam(texture, use, axis))
    ]
    if not seams:
        return
    step, usual, along, axis, use = max(seams, key=lambda seam: seam[0])
    edges = " and its ".join(
        ("left and right", "top and bottom")[each] for each in sorted({s[3] for s in seams})
    )
    yield Finding(
        "tiling-seam",
        "warning" if step >= PLAIN * usual else "info",
        use,
        round(step, 1),
        f"The mesh repeats it, but its {edges} edges do not meet: they differ by {step:.0f} of 255, where "
        f"neighbours inside differ by {usual:.0f}. A line shows at each repeat, from level 0 on.",
        "Make it tile (offset it by half, and paint out the cross), or mirror it. Unity: Wrap Mode, Mirror. "
        "Unreal: X-axis and Y-axis Tiling Method, Mirror. three.js: wrapS, wrapT = MirroredRepeatWrapping.",
        Proof("trilinear", "trilinear:wrap=mirror", uv=(along, 0.0) if axis else (0.0, along), level=1),
    )


def _seam(texture: Texture, use: Use, axis: int) -> tuple[float, float, float] | None:
    """The step across the edge, the usual one inside, and where along the edge it is greatest."""
    crossed = np.zeros(_BANDS, bool)
    for mesh in use.meshes:
        if not crossed.all():
            key = (__name__, mesh, use.slot.uv_set, use.slot.transform, axis)
            if key not in texture.notes:
                texture.notes[key] = _crossed_bands(mesh, use.slot, axis)
            crossed |= texture.notes[key]
    if crossed.sum() < _FEWEST_BANDS:
        return None
    bands = np.flatnonzero(crossed)
    ends = _lines(texture.image, use, axis, bands, [0, -1])
    across = np.abs(ends[..., 0] - ends[..., 1]).max(axis=0)
    if (step := float(across.mean())) < VISIBLE:
        return None
    lines = _lines(texture.image, use, axis, bands, slice(None))
    # A soft line takes two texels to make its step.
    near, far = (np.abs(lines[..., gap:] - lines[..., :-gap]).max(axis=0).mean(axis=0) for gap in (1, 2))
    usual = float(np.median(near))
    lines_inside = max(near.max(), (far - np.median(far) + usual).max())
    if step < max(OVER_STRONGEST * lines_inside, OVER_USUAL * usual):
        return None
    return step, usual, float(bands[across.argmax()] + 0.5) / _BANDS


def _lines(image: Image, use: Use, axis: int, bands: np.ndarray, columns: slice | list[int]) -> np.ndarray:
    """Channels x bands x texels across the image. Each is a mean of a few rows, which quiets grain."""
    pixels = (image.pixels.swapaxes(0, 1) if axis else image.pixels)[:, columns]
    first = ((bands + 0.5) * len(pixels) / _BANDS).astype(np.intp)
    values = steps(image, pixels[(first[:, None] + np.arange(_BAND_ROWS)).ravel() % len(pixels)])
    if use.role == "base" and reads_alpha(image, use):
        values[..., :3] *= values[..., 3:] / 255
    # The two sides of a groove along the edge lean opposite ways, and rightly.
    channels = [each for each in channels_read(use) if use.role != "normal" or each != axis]
    return np.array([values[..., each].reshape(len(bands), _BAND_ROWS, -1).mean(axis=1) for each in channels])


def _crossed_bands(mesh: Mesh, slot: Slot, axis: int) -> np.ndarray:
    """The parts of the image's edge across which the surface runs on into the next repeat."""
    corners = mesh.corner_uvs(slot)
    across, along = (np.ascontiguousarray(corners[..., each].T) for each in (axis, 1 - axis))
    low, high = across.min(axis=0), across.max(axis=0)
    crossing = np.floor(low + _ON_EDGE) < np.floor(high - _ON_EDGE)
    if np.floor(low.min() + OVERSHOOT) >= np.floor(high.max() - OVERSHOOT):
        crossing[:] = False
    else:
        # Nor was a whole image that is mapped a little too large.
        crossing &= (high - low < 0.5) | (np.floor(low + OVERSHOOT) < np.floor(high - OVERSHOOT))
    crossing[_joined(mesh, across, along)] = True
    first = np.floor(along[:, crossing].min(axis=0) * _BANDS)
    length = (np.ceil(along[:, crossing].max(axis=0) * _BANDS) - first).clip(1, _BANDS).astype(np.intp)
    start = (first % _BANDS).astype(np.intp)
    open_ = np.bincount(start, minlength=2 * _BANDS) - np.bincount(start + length, minlength=2 * _BANDS)
    return open_.cumsum().reshape(2, _BANDS).sum(axis=0) > 0


def _joined(mesh: Mesh, across: np.ndarray, along: np.ndarray) -> np.ndarray:
    """Triangles that end on the image's edge where another goes smoothly on from the opposite edge."""
    on_edge = np.abs(across - np.rint(across)) < _ON_EDGE
    ending = np.flatnonzero(on_edge.sum(axis=0) >= 2)
    if not len(ending):
        return ending
    scale = 1e4 / max(float(np.ptp(mesh.positions)), 1e-20)
    found = []
    for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        is_side = on_edge[a, ending] & on_edge[b, ending] & (np.abs(across[a] - across[b])[ending] < 0.5)
        own = ending[is_side]
        ends = mesh.triangles[own][:, [a, b]]
        place = np.rint((along[a, own] + along[b, own]) / 2 * 1024) % 1024
        keys = np.column_stack([np.rint(mesh.positions[ends].mean(axis=1) * scale), place]).astype(np.int64)
        found.append((own, keys, across[c, own] > across[a, own], mesh.normals[ends].mean(axis=1)))
    own, keys, is_after, normals = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((is_after, *keys.T))
    one, other = order[:-1], order[1:]
    # The faces of a box each show the whole image, and its corners are no seams.
    is_smooth = (normals[one] * normals[other]).sum(axis=1) > 0.7
    return own[one[(keys[one] == keys[other]).all(axis=1) & (is_after[one] != is_after[other]) & is_smooth]]
