"""The filters that follow a pixel's footprint, in float64 NumPy. Shares no code with the product.

Each takes one pixel: a pyramid, its coordinates, and `sides`, a 2 x 2 matrix whose columns are the
derivatives of those coordinates along screen x and y.
"""

import math

import numpy as np

from tests.oracle import bilinear, fetch


def size_of(image):
    return np.array(image.shape[1::-1])


def in_texels(levels, sides):
    return size_of(levels[0])[:, None] * sides


def between_levels(levels, level, lookup, fade=lambda part: part):
    whole, part = divmod(np.clip(level, 0, len(levels) - 1), 1)
    shares = zip(levels[int(whole) :], (1 - fade(part), fade(part)), strict=False)
    return sum(share * lookup(image) for image, share in shares if share)


def rgss(levels, uv, sides, wrap, sharpen=1):
    # Four rooks on a 4 x 4 board.
    rooks = (np.array([(0, 2), (1, 0), (2, 3), (3, 1)]) + 0.5) / 4 - 0.5
    level = math.log2(np.linalg.norm(in_texels(levels, sides), axis=0).max()) - sharpen
    return between_levels(
        levels, level, lambda image: bilinear(image, uv + rooks @ sides.T, wrap).mean(axis=0)
    )


def aniso(levels, uv, sides, wrap, most=16, gaussian=False):
    """Texram's row of probes, or with `gaussian` Feline's."""
    axes, (major, minor), _ = np.linalg.svd(in_texels(levels, sides))
    width = max(minor, major / most, 1)
    pixels = 2.2 if gaussian else 1  # that the row spans
    count = int(np.clip(math.ceil(1 + pixels * (major / width - 1.01)), 1, most))
    places = np.arange(count) - (count - 1) / 2
    # Cut off there, this bell has a deviation of half a pixel.
    weights = 0.25 ** ((pixels * places / count) ** 2) if gaussian else np.ones(count)
    if count > 1:
        # A box of length l has the variance l² / 12, and the row's adds to each probe's own.
        places *= pixels * math.sqrt((major**2 - width**2) / 12) / places.std()
    probes = uv + np.outer(places, axes[:, 0]) / size_of(levels[0])
    return between_levels(
        levels, math.log2(width), lambda image: np.average(bilinear(image, probes, wrap), 0, weights)
    )


def line(levels, uv, sides, wrap, most=32):
    lengths = np.linalg.norm(in_texels(levels, sides), axis=0)
    width = max(lengths.min(), lengths.max() / most, 1)
    segment = sides[:, lengths.argmax()] / lengths.max() * math.sqrt(max(lengths.max() ** 2 - width**2, 0))

    def walk(image):
        if not segment.any():
            return bilinear(image, uv, wrap)
        run = segment * size_of(image)
        axis = np.abs(run).argmax()
        centre = (uv * size_of(image))[axis]
        points = centre + run[axis] * (np.arange(400) - 199.5) / 400
        columns = np.arange(math.floor(points.min()) - 1, points.max() + 2) + 0.5
        weights = np.maximum(1 - np.abs(columns[:, None] - points), 0).mean(axis=1)
        # A column is read where the segment crosses it, or else level with the nearer end.
        crossings = uv + np.outer(np.clip((columns - centre) / run[axis], -0.5, 0.5), segment)
        crossings[:, axis] = columns / size_of(image)[axis]
        return weights @ bilinear(image, crossings, wrap)

    return between_levels(levels, math.log2(width), walk)


def ewa(levels, uv, sides, wrap, most=32):
    """Heckbert's: the pixel's Gaussian, carried into the texture, weighs every texel within three sigmas."""
    axes, (major, minor), _ = np.linalg.svd(in_texels(levels, sides))
    width = max(minor, major / most)

    def average(image):
        scale = size_of(image) / size_of(levels[0])
        sigmas = 0.5 * scale[:, None] * axes * (major, width)
        # Plus the variance of level 0's tent, less that of the box which made this level.
        area = scale.prod()
        variances, turn = np.linalg.eigh(sigmas @ sigmas.T + np.eye(2) * (area / 6 - (1 - area) / 12))
        variances = np.maximum(variances, 0.22)
        centre, reach = uv * size_of(image) - 0.5, math.ceil(3 * math.sqrt(variances.max())) + 1
        at = np.floor(centre).astype(int) + np.indices((2 * reach + 1,) * 2).reshape(2, -1).T - reach
        squared = (((at - centre) @ turn) ** 2 / variances).sum(axis=1)
        weights = np.exp(-squared / 2) - math.exp(-9 / 2)
        return np.average(fetch(image, *at[weights > 0].T, wrap), 0, weights[weights > 0])

    def late(part):
        t = max(part - 0.7, 0) / 0.3
        return 3 * t**2 - 2 * t**3

    return between_levels(levels, math.log2(width), average, late)


def pixel_art(levels, uv, sides, wrap):
    """The mean of square texels over the pixel's bounding box, where that is smaller than a texel."""
    box = np.abs(sides).sum(axis=1)
    steps = (np.arange(200) - 99.5) / 200
    x, y = np.floor((uv + np.outer(steps, box)) * size_of(levels[0])).astype(int).T
    return fetch(levels[0], *np.meshgrid(x, y), wrap).mean(axis=(0, 1))
