"""Which pixels are scored: by default those inside one continuous surface, where only the filter matters."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from viewer.errors import InputError
from viewer.rendering.readback.surfaces import Surfaces

# Each holds the one before it.
PIXEL_SETS = ("interior", "covered", "all")
# The Gaussian truth reaches this many pixels, so whatever is nearer to an edge mixes in the other side.
MARGIN = 2
# Of a value's own size: some units in the last place of the float32 that it was interpolated in.
_ROUNDING = 4e-6


def _length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def _jumps(value: np.ndarray, along: np.ndarray, across: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """For the chosen pairs of a pixel and the one below it: whether `value` is broken between them."""
    here, there, first, second, first_across, second_across = (
        part[pairs].astype(float) for each in (value, along, across) for part in (each[:-1], each[1:])
    )
    # Over a fold, and on a plane even at its horizon, the step is some blend of the two derivatives.
    step, spread = there - here - first, second - first
    blend = np.clip((step * spread).sum(axis=-1) / np.maximum(_length(spread) ** 2, 1e-300), 0, 1)
    miss = _length(step - blend[:, None] * spread)
    # Small triangles may lie unseen between the two, so allow a footprint. The smaller one counts,
    # because a surface that turns away at its silhouette has a footprint that would excuse anything.
    footprint = np.minimum(
        np.hypot(_length(first), _length(first_across)), np.hypot(_length(second), _length(second_across))
    )
    return ~(miss <= footprint + _ROUNDING * _length(here))


def _near_edges(
    hit: np.ndarray, mesh: np.ndarray, triangle: np.ndarray, *fields: tuple[np.ndarray, ...]
) -> np.ndarray:
    """The pixels within the margin of an edge that lies between two rows."""
    both = hit[:-1] & hit[1:]
    edges = (hit[:-1] != hit[1:]) | (both & (mesh[:-1] != mesh[1:]))
    pairs = both & (triangle[:-1] != triangle[1:])
    for value, along, across in fields:
        edges[pairs] |= _jumps(value, along, across, pairs)
    return _within_margin(edges)


def _within_margin(edges: np.ndarray) -> np.ndarray:
    # Padded with no edges: the scene goes on past the picture's border.
    columns = sliding_window_view(np.pad(edges, MARGIN), 2 * MARGIN, axis=0).any(axis=-1)
    return np.asarray(sliding_window_view(columns, 2 * MARGIN + 1, axis=1).any(axis=-1))


def _near_silhouette(hit: np.ndarray) -> np.ndarray:
    return _within_margin(hit[:-1] != hit[1:]) | _within_margin(hit.T[:-1] != hit.T[1:]).T


def _covered(hit: np.ndarray) -> np.ndarray:
    """The hit pixels that are clear of the background."""
    return hit & ~_near_silhouette(hit)


def near_model(hit: np.ndarray) -> np.ndarray:
    """The pixels whose truth may hold some of the model."""
    return hit | _near_silhouette(hit)


def _interior(surfaces: Surfaces) -> np.ndarray:
    """The hit pixels that are clear of silhouettes, changes of mesh, depth steps and UV seams."""
    labels = surfaces.hit, surfaces.mesh, surfaces.triangle
    fields = (
        (surfaces.position, surfaces.dp_dx, surfaces.dp_dy),
        (surfaces.uv, surfaces.duv_dx, surfaces.duv_dy),
    )
    between_rows = _near_edges(*labels, *((value, dy, dx) for value, dx, dy in fields))
    between_columns = _near_edges(
        surfaces.hit.T,
        surfaces.mesh.T,
        surfaces.triangle.T,
        *(tuple(each.swapaxes(0, 1) for each in field) for field in fields),
    )
    return surfaces.hit & ~between_rows & ~between_columns.T


def scored_pixels(surfaces: Surfaces, pixels: str = "interior") -> np.ndarray:
    """One of `PIXEL_SETS`."""
    if pixels == "all":
        return np.ones_like(surfaces.hit)
    return _covered(surfaces.hit) if pixels == "covered" else _interior(surfaces)


def pixels_to_score(surfaces: Surfaces, pixels: str) -> np.ndarray:
    """`scored_pixels`, refusing a picture that has none of the model among them."""
    if not surfaces.hit.any():
        raise InputError("nothing to score: the camera does not see the model; check --eye and --target")
    scored = scored_pixels(surfaces, pixels)
    if not scored.any():
        near = "an edge or a seam" if pixels == "interior" else "its silhouette"
        wider = "covered" if _covered(surfaces.hit).any() else "all"
        raise InputError(
            f"nothing to score: every pixel of the model is within {MARGIN} pixels of {near}; "
            f"move closer, raise --size, or score those too with --pixels {wider}"
        )
    return scored
