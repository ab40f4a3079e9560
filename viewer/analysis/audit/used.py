"""Which texels a model's triangles cover."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary, ref

import numpy as np

from viewer.analysis.audit.records import Texture, Use
from viewer.scene.material import Wrap
from viewer.scene.model import Mesh

Size = tuple[int, int]
# In texels: an edge that lies on a texel's border, give or take float32, does not cover the texel beyond.
_SLACK = 0.01
_SPANS_AT_ONCE = 1 << 17
# A triangle that is taller than this many repeats is taken to cover all the columns that it crosses.
_MOST_REPEATS = 8
# Past this many rows of triangles, the mask is drawn at half the size.
_MOST_SPANS = 1 << 22
# A material's maps mostly share one layout. Packed to bits, so that they cost little while the mesh lives.
_masks: WeakKeyDictionary[Mesh, dict[object, np.ndarray]] = WeakKeyDictionary()


def layout_key(use: Use) -> tuple[object, ...]:
    """Equal for uses that lay the same triangles on their images. It keeps no mesh alive."""
    return tuple(map(ref, use.meshes)), use.slot.uv_set, use.slot.transform, use.slot.wrap


def used_texels(texture: Texture, use: Use, size: Size, centres: bool = False) -> np.ndarray:
    """Height x width, at any `size`: the texels that a triangle touches, or whose `centres` it covers."""
    width, height = size
    if not use.meshes or use.role == "environment" or use.material.mapping == "direction":
        return np.ones((height, width), bool)
    key = ("used", layout_key(use), width, height, centres)
    if key not in texture.notes:
        shared = _masks.setdefault(use.meshes[0], {})
        if key not in shared:
            corners = np.concatenate([mesh.corner_uvs(use.slot) for mesh in use.meshes])
            if not np.isfinite(corners).all():
                corners = corners[np.isfinite(corners).all(axis=(1, 2))]
            shared[key] = np.packbits(_drawn(corners.clip(-1e6, 1e6), use.slot.wrap, size, centres))
        texture.notes[key] = np.unpackbits(shared[key], count=width * height).view(bool).reshape(height, -1)
    return texture.notes[key]


def _drawn(corners: np.ndarray, wrap: tuple[Wrap, Wrap], size: Size, centres: bool) -> np.ndarray:
    width, height = size
    a, b, c = corners[:, 0], corners[:, 1], corners[:, 2]
    extent = np.maximum(np.maximum(a, b), c) - np.minimum(np.minimum(a, b), c)
    rows = extent[:, 1].clip(max=_MOST_REPEATS) * height
    if rows.sum() > _MOST_SPANS and height > 64:
        half = (width + 1) // 2, (height + 1) // 2
        coarse = _drawn(corners, wrap, half, centres)
        return coarse[np.arange(height) * half[1] // height][:, np.arange(width) * half[0] // width]
    # A span adds one at its start and takes one away past its end.
    steps = np.zeros(height * (width + 1), np.int32)
    covered = np.zeros((height, width), bool)
    batches = np.flatnonzero(np.diff(np.cumsum(rows + 2, dtype=float) // _SPANS_AT_ONCE)) + 1
    for number, batch in enumerate(np.split(corners, batches), 1):
        y, first, last = _spans(batch.astype(float) * size, height, wrap[1], centres)
        for low, high, which in _wrapped(first, last, width, wrap[0]):
            start = y[which] * (width + 1)
            np.add.at(steps, start + low[which], np.int32(1))
            np.add.at(steps, start + high[which] + 1, np.int32(-1))
        # A tiling texture is soon full.
        if number.bit_count() == 1 or number > len(batches):
            covered = steps.cumsum(dtype=np.int32).reshape(height, -1)[:, :width] > 0
            if covered.all():
                break
    return covered


def _whole(low: np.ndarray, high: np.ndarray, centres: bool) -> tuple[np.ndarray, np.ndarray]:
    """The first and the last texel of each interval."""
    if centres:
        return np.ceil(low - 0.5).astype(np.int64), np.floor(high - 0.5).astype(np.int64)
    first = np.floor(np.minimum(low + _SLACK, (low + high) / 2)).astype(np.int64)
    return first, np.maximum(np.floor(high - _SLACK).astype(np.int64), first)


def _spans(corners: np.ndarray, height: int, wrap: Wrap, centres: bool) -> tuple[np.ndarray, ...]:
    """For each row of each triangle: the image's row, and the first and last column before wrapping."""
    ordered = np.take_along_axis(corners, corners[..., 1].argsort(axis=1)[..., None], axis=1)
    top, bottom = _whole(ordered[:, 0, 1], ordered[:, 2, 1], centres)
    if wrap in ("clamp", "border"):
        top, bottom = top.clip(-1, height), bottom.clip(-1, height)
    is_tall = bottom - top >= _MOST_REPEATS * height
    counts = np.where(is_tall, 2 * height, bottom - top + 1).clip(0)
    y = np.arange(counts.sum()) + np.repeat(top - counts.cumsum() + counts, counts)
    x0, y0, x1, y1, x2, y2 = np.repeat(ordered.reshape(-1, 6).T, counts, axis=1)
    above, below = (y + 0.5, y + 0.5) if centres else (y + 0.0, y + 1.0)
    is_open = np.repeat(is_tall, counts)
    above = np.where(is_open | ((wrap == "clamp") & (y < 0)), y0, above.clip(y0, y2))
    below = np.where(is_open | ((wrap == "clamp") & (y >= height)), y2, below.clip(y0, y2))
    left, right = np.full(len(y), np.inf), np.full(len(y), -np.inf)
    for xa, ya, xb, yb in ((x0, y0, x2, y2), (x0, y0, x1, y1), (x1, y1, x2, y2)):
        crosses, slope = (ya <= below) & (yb >= above), (xb - xa) / np.maximum(yb - ya, 1e-12)
        for x in (xa + (above - ya).clip(0) * slope, xb - (yb - below).clip(0) * slope):
            np.minimum(left, x, out=left, where=crosses)
            np.maximum(right, x, out=right, where=crosses)
    first, last = _whole(left, right, centres)
    kept = (last >= first) & ((wrap != "border") | ((y >= 0) & (y < height)))
    if wrap == "mirror":
        y = np.minimum(y % (2 * height), (-1 - y) % (2 * height))
    y = y % height if wrap == "repeat" else y.clip(0, height - 1)
    return y[kept], first[kept], last[kept]


def _wrapped(first: np.ndarray, last: np.ndarray, width: int, wrap: Wrap) -> Iterator[tuple[np.ndarray, ...]]:
    """The pieces that spans fall into inside the image: first and last columns, and which spans have one."""
    if wrap in ("clamp", "border"):
        is_inside = (wrap == "clamp") | ((last >= 0) & (first < width))
        yield first.clip(0, width - 1), last.clip(0, width - 1), is_inside
        return
    for step in range(3):
        tile = first // width + step
        low, high = (first - tile * width).clip(0), (last - tile * width).clip(max=width - 1)
        if wrap == "mirror":
            low, high = np.where(tile % 2, (width - 1 - high, width - 1 - low), (low, high))
        yield low, high, high >= low
