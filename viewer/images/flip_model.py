"""LDR-FLIP (Andersson et al. 2020, "FLIP: A Difference Evaluator for Alternating Images"), in NumPy.

NVIDIA's own package, which lacks wheels for some Pythons, is the reference in tests.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

# The paper's observer: 0.7 m from a screen that is 0.7 m and 3840 pixels wide.
_PIXELS_PER_DEGREE = 3840 * np.pi / 180
REACH = 10  # of the widest kernel, in pixels
_OFFSETS = np.arange(-REACH, REACH + 1)
_BLOCK = 16  # rows filtered by one matrix product

# Linear sRGB to XYZ, scaled so that white is (1, 1, 1).
_TO_XYZ = np.array(
    [
        [0.41238656, 0.35759149, 0.18045049],
        [0.21263682, 0.71518298, 0.0721802],
        [0.01933062, 0.11919716, 0.95037259],
    ]
)
_TO_XYZ /= _TO_XYZ.sum(axis=1, keepdims=True)
# Luminance, red-green and blue-yellow. YCxCz also scales and shifts these, which a blur does not notice.
_TO_OPPONENT = np.array([[0, 1, 0], [1, -1, 0], [0, 1, -1]]) @ _TO_XYZ
_FROM_OPPONENT = np.linalg.inv(_TO_OPPONENT)
# Each opponent channel's contrast sensitivity, as a sum of Gaussians: the paper's (a, b).
_SENSITIVITIES = (((1, 0.0047),), ((1, 0.0053),), ((34.1, 0.04), (13.5, 0.025)))
_FEATURE_DEGREES = 0.082  # the width of the eye's edge detector
_COLOR_POWER = 0.7
# This share of the largest colour distance takes up this share of the scale.
_KNEE_DISTANCE, _KNEE_ERROR = 0.4, 0.95


def perceived_difference(truth: np.ndarray, picture: np.ndarray) -> np.ndarray:
    """Of two sRGB pictures, height x width x 3 in 0..1. Beyond the border, the border's pixels repeat."""
    (color, features), (other_color, other_features) = _perceive(truth), _perceive(picture)
    distance = _distance(color, other_color) / _LARGEST_DISTANCE
    color_error = np.minimum(
        distance * (_KNEE_ERROR / _KNEE_DISTANCE),
        _KNEE_ERROR + (distance - _KNEE_DISTANCE) * ((1 - _KNEE_ERROR) / (1 - _KNEE_DISTANCE)),
    )
    feature_error = np.sqrt(np.abs(features - other_features).max(axis=0) * 0.5**0.5)
    height, width = truth.shape[:2]
    return (color_error ** (1 - feature_error)).T[:height, :width]


def _perceive(picture: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The colour as the eye blurs it, and the strengths of edges and points: planes, transposed."""
    margins = [(REACH, REACH + -side % _BLOCK) for side in picture.shape[:2]]
    coded = np.moveaxis(picture, 2, 0).astype(np.float32, order="C").clip(0, 1)
    linear = np.where(coded <= 0.04045, coded / 12.92, ((coded + 0.055) / 1.055) ** 2.4)
    opponent = np.pad(_mix(_TO_OPPONENT, linear), [(0, 0), *margins], "edge")
    blurred = [
        sum(_filter(_filter(plane, kernel).T, kernel) for kernel in kernels)
        for plane, kernels in zip(opponent, _BLURS, strict=True)
    ]
    smoothed = _filter(opponent[0], _SMOOTH).T
    features = [
        np.sqrt(_filter(smoothed, kernel) ** 2 + _filter(_filter(opponent[0], kernel).T, _SMOOTH) ** 2)
        for kernel in (_EDGE, _POINT)
    ]
    return _hunt_lab(_mix(_FROM_OPPONENT, np.array(blurred)).clip(0, 1)), np.array(features)


def _mix(matrix: np.ndarray, planes: np.ndarray) -> np.ndarray:
    return (matrix.astype(np.float32) @ planes.reshape(3, -1)).reshape(planes.shape)


def _hunt_lab(linear: np.ndarray) -> np.ndarray:
    """CIELAB, with less chroma where it is dark (the Hunt effect)."""
    xyz, toe = _mix(_TO_XYZ, linear), 6 / 29
    x, y, z = np.where(xyz > toe**3, np.maximum(xyz, toe**3) ** (1 / 3), xyz / (3 * toe**2) + 4 / 29)
    lightness = 116 * y - 16
    return np.array([lightness, 5 * lightness * (x - y), 2 * lightness * (y - z)])


def _distance(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """HyAB, compressed."""
    lightness, a, b = one - other
    return (np.abs(lightness) + np.sqrt(a * a + b * b)) ** _COLOR_POWER


def _filter(plane: np.ndarray, band: np.ndarray) -> np.ndarray:
    """Down the columns, using up the margin. A matrix product is far quicker than adding shifted copies."""
    blocks = sliding_window_view(plane, band.shape[1], axis=0)[::_BLOCK].swapaxes(1, 2)
    return (band @ blocks).reshape(-1, plane.shape[1])


def _band(kernel: np.ndarray) -> np.ndarray:
    """The matrix that applies a kernel to a block of rows and its margin."""
    weights = np.where(np.abs(kernel) < 1e-12, 0, kernel)  # tails that would make slow subnormal products
    return np.array([np.pad(weights, (row, _BLOCK - 1 - row)) for row in range(_BLOCK)], np.float32)


def _blur(gaussians: tuple[tuple[float, float], ...]) -> list[np.ndarray]:
    """Kernels which, each applied along both axes and then added, make a blur of weight 1."""
    phase = (np.pi * _OFFSETS / _PIXELS_PER_DEGREE) ** 2
    kernels = [np.sqrt(a * np.sqrt(np.pi / b)) * np.exp(-phase / b) for a, b in gaussians]
    total = sum(kernel.sum() ** 2 for kernel in kernels)
    return [_band(kernel / np.sqrt(total)) for kernel in kernels]


def _detectors() -> list[np.ndarray]:
    """A Gaussian and its two derivatives. In each, the weights of either sign add up to 1."""
    sigma = _FEATURE_DEGREES * _PIXELS_PER_DEGREE / 2
    x = _OFFSETS / sigma
    bell = np.exp(-x * x / 2) * (np.abs(_OFFSETS) <= np.ceil(3 * sigma))
    return [
        _band(kernel / np.where(kernel < 0, -kernel[kernel < 0].sum(), kernel[kernel > 0].sum()))
        for kernel in (bell, x * bell, (x * x - 1) * bell)
    ]


_BLURS = [_blur(gaussians) for gaussians in _SENSITIVITIES]
_SMOOTH, _EDGE, _POINT = _detectors()
# That between green and blue.
_LARGEST_DISTANCE = float(_distance(*_hunt_lab(np.eye(3)).T[1:]))
