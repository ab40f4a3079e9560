"""Seeded noise: tiling fields for flat textures, solid noise for spheres."""

import itertools

import numpy as np


def generator(seed: int) -> np.random.RandomState:
    # Unlike default_rng, this stream is frozen across NumPy versions.
    return np.random.RandomState(seed)


def tiling(size: int, seed: int, feature: float | tuple[float, float], falloff: float = 1.5) -> np.ndarray:
    """A seamless square field with mean 0 and deviation 1.

    `feature` is the size in texels of its largest blotches, along x and y; a higher `falloff` is smoother.
    """
    along_x, along_y = np.broadcast_to(feature, 2)
    squared = (np.fft.rfftfreq(size) * along_x) ** 2 + (np.fft.fftfreq(size)[:, None] * along_y) ** 2
    spectrum = np.fft.rfft2(generator(seed).standard_normal((size, size))) * (1 + squared) ** (-falloff / 2)
    field = np.fft.irfft2(spectrum)
    return ((field - field.mean()) / field.std()).astype(np.float32)


def lookup(field: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Reads a tiling field bilinearly, anywhere; coordinates are in texels."""
    height, width = field.shape
    left, top = np.floor(x).astype(int), np.floor(y).astype(int)
    rows = [
        field[row % height, left % width] * (left + 1 - x)
        + field[row % height, (left + 1) % width] * (x - left)
        for row in (top, top + 1)
    ]
    return rows[0] * (top + 1 - y) + rows[1] * (y - top)


def solid(points: np.ndarray, seed: int) -> np.ndarray:
    """Smooth value noise within -1..1 at 3 x ... points, with features about one unit across."""
    period = 64
    lattice = generator(seed).uniform(-1, 1, period**3).astype(np.float32)
    cell = np.floor(points)
    t = (points - cell).astype(np.float32)
    t = t * t * (3 - 2 * t)
    ends = [
        [((low % period) * stride, 1 - weight), (((low + 1) % period) * stride, weight)]
        for low, weight, stride in zip(cell.astype(np.int32), t, (1, period, period**2), strict=True)
    ]
    return sum(lattice[i + j + k] * (a * b * c) for (i, a), (j, b), (k, c) in itertools.product(*ends))


def fractal(
    points: np.ndarray, seed: int, octaves: int, gain: float = 0.5, ridged: bool = False
) -> np.ndarray:
    """Octaves of solid noise; `ridged` folds each into sharp crests."""
    # Turning each octave hides the lattice's axes.
    turn = np.array([[2, -1, 2], [2, 2, -1], [-1, 2, 2]], np.float32) / 3
    total = np.zeros(points.shape[1:], np.float32)
    for octave in range(octaves):
        points = np.einsum("ij,j...->i...", turn, points)
        layer = solid(points * 2.0**octave, seed + octave)
        total += gain**octave * (1 - 2 * np.abs(layer) if ridged else layer)
    return total * (1 - gain)
