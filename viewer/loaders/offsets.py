"""Large offsets in positions and texture coordinates, taken out before float32 can round the detail away."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from viewer.scene.material import IDENTITY_UV, Material, Slot

# A model further from zero than this many times its size gets an origin of its own.
_FAR = 16
_LARGE = 1e4
# Texture coordinates within this of zero stay as they are, and so do all UDIM tiles.
_FAR_UV = 512


def sample(rows: np.ndarray, count: int) -> np.ndarray:
    return rows[:: len(rows) // count + 1]


def is_offset(points: np.ndarray) -> bool:
    """Whether most of the points lie much further from zero than from each other. Errs towards yes."""
    points = sample(points, 256)
    points = np.sort(points[np.isfinite(points).all(axis=1)], axis=0).astype(np.float64)
    if not len(points):
        return False
    low, high = points[len(points) // 8], points[-1 - len(points) // 8]
    with np.errstate(over="ignore"):
        return bool(np.abs([low, high]).max() > _FAR / 2 * (high - low).max())


def may_be_far(points: np.ndarray) -> bool:
    """Whether these may belong to a model that needs an origin, or to its strays, and so need float64."""
    return _exceeds(points, _LARGE) or is_offset(points)


def has_far_uvs(uvs: np.ndarray) -> bool:
    return _exceeds(uvs, _FAR_UV)


def _exceeds(values: np.ndarray, limit: float) -> bool:
    """NaN exceeds any limit, since it hides the extremes."""
    return not (values.min(initial=0) >= -limit and values.max(initial=0) <= limit)


def origin_for(bounds: np.ndarray) -> np.ndarray:
    """Zero for an ordinary model; for a distant one, a round point near its middle."""
    centre, size = bounds.mean(axis=0), (bounds[1] - bounds[0]).max()
    if not 0 < _FAR * size < np.abs(centre).max():
        return np.zeros(3)
    grid = 2.0 ** np.floor(np.log2(size))
    return np.round(centre / grid) * grid + 0.0


def near_uvs(
    uvs: Sequence[np.ndarray], triangles: np.ndarray, material: Material
) -> tuple[list[np.ndarray], Material]:
    """Coordinates and transforms that read the same texels with small numbers. The UVs must be finite."""
    moved, slots = list(uvs), dict(material.slots)
    for number, uv in enumerate(uvs):
        users = {role: s for role, s in material.slots.items() if min(s.uv_set, len(uvs) - 1) == number}
        if all(slot.transform == IDENTITY_UV for slot in users.values()):
            if has_far_uvs(uv):
                moved[number] = np.column_stack([_near_islands(column, triangles) for column in uv.T])
            continue
        span = np.array([(column.min(), column.max()) for column in uv.T], np.float64).T
        shift = _periods(*span)
        if shift.any():
            moved[number] = uv - shift
        slots |= {role: _near_slot(slot, span, shift) for role, slot in users.items()}
    return moved, material if slots == material.slots else replace(material, slots=slots)


def _periods(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """What to subtract from each range of coordinates, so that no wrap mode can tell.

    It is even, which suits repeating and mirroring. It leaves the range well outside the image, on the side
    where it was, which suits clamping and borders. So `--wrap` and `--texture` may change the slot later.
    """
    above, below = 2 * np.floor(low / 2) - 2, 2 * np.ceil(high / 2) + 2
    return np.where(low > _FAR_UV, above, np.where(high < -_FAR_UV, below, 0))


def _near_islands(values: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """One coordinate of every vertex. Each run of triangles whose ranges overlap moves as one."""
    values = values.astype(np.float64)
    a, b, c = values[triangles.T]
    low, high = np.sort(np.minimum(np.minimum(a, b), c)), np.sort(np.maximum(np.maximum(a, b), c))
    breaks = low[1:] > high[:-1] + 1
    starts, ends = low[np.r_[True, breaks]], high[np.r_[breaks, True]]
    return values - _periods(starts, ends)[np.searchsorted(starts, values, "right") - 1]


def _near_slot(slot: Slot, span: np.ndarray, shift: np.ndarray) -> Slot:
    """The slot for coordinates that lay within `span`, until `shift` was subtracted from them."""
    matrix = np.reshape(slot.transform, (2, 3))
    linear, offset = matrix[:, :2], matrix[:, 2]
    ends = span[:, None] * linear
    low, high = ends.min(axis=0).sum(axis=1) + offset, ends.max(axis=0).sum(axis=1) + offset
    u, v = (offset + linear @ shift - _periods(low, high)).tolist()
    a, b, _, c, d, _ = slot.transform
    return replace(slot, transform=(a, b, u, c, d, v))
