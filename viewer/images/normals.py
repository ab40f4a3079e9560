"""Telling from its texels how a normal map holds its vectors, and whether an image is one at all."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from viewer.images.image import Image

_ALPHA = 3
_SAMPLES = 96  # along each side
_MOMENT_SCALE = 4  # beyond 75 degrees, a slope counts for less than it is
_NOISE = 0.1  # how far a lossy codec may move a constant channel


@dataclass(frozen=True)
class NormalEncoding:
    """Where the parts of a vector are in RGBA. Grey counts as red, green and blue."""

    x: int = 0
    y: int = 1
    has_z: bool = True  # in blue; otherwise it is what makes the length 1
    signed: bool = False  # the vectors themselves, not packed into 0..1

    def __str__(self) -> str:
        if self.has_z:
            places = "x, y and z in red, green and blue"
        else:
            x, y = ("grey", "alpha") if self.y == _ALPHA else ("alpha" if self.x else "red", "green")
            places = f"x in {x} and y in {y}, with z rebuilt"
        return places + (", signed" if self.signed else "")

    def vectors(self, rgba: np.ndarray) -> np.ndarray:
        """Not yet of unit length."""
        parts = rgba[..., [self.x, self.y, 2]]
        parts = parts.clip(-1e6, 1e6) if self.signed else 2 * parts.clip(0, 1) - 1
        if not self.has_z:
            parts[..., 2] = np.sqrt((1 - np.square(parts[..., :2]).sum(axis=-1)).clip(0))
        return parts


def slope_moments(normals: np.ndarray) -> np.ndarray:
    """For `passes/lean.glsl`: z times the squared slope along x, y and their diagonal, scaled into 0..1."""
    x, y, z = np.moveaxis(normals, -1, 0)
    squares = np.stack([x * x, y * y, 0.5 * (x + y) ** 2], axis=-1)
    return squares / (_MOMENT_SCALE * z.clip(1 / _MOMENT_SCALE)[..., None])


_ENCODINGS: WeakKeyDictionary[Image, NormalEncoding] = WeakKeyDictionary()


def normal_encoding(image: Image) -> NormalEncoding:
    """How to read an image that is used as a normal map. Its `str` is for people."""
    if image not in _ENCODINGS:
        with image.glance():
            _ENCODINGS[image] = NormalEncoding() if _begins_with_normals(image) else _find_encoding(image)
    return _ENCODINGS[image]


def is_normal_map(image: Image, *, declared: bool) -> bool:
    """As against a height map. One that is `declared` to be a normal map need only not be grey."""
    if declared and _begins_with_normals(image):
        return True
    with image.glance():
        sample, encoding = _sample(image), normal_encoding(image)
    if _is_grey(sample) and _ALPHA not in (encoding.x, encoding.y):
        return False
    if declared:
        return True
    # Tangent-space normals average to a vector along +z.
    x, y, z = encoding.vectors(sample).mean(axis=(0, 1))
    if encoding.has_z:
        return bool(max(abs(x), abs(y)) < 0.6 and z > 0.4 and z > min(x, y) + 0.3)
    # A photograph given as a bump map may have little blue too, but not an even one.
    lean = 0.7 if np.ptp(sample[..., 2]) < 0.02 else 0.2
    return bool(max(abs(x), abs(y)) < lean and _fits_disc(sample, encoding))


def _begins_with_normals(image: Image) -> bool:
    """Whether a deferred image's first rows show blue to be z, which spares decoding the rest."""
    if image.top_rows is None or image.channels != 3 or image.is_linear:
        return False
    sample = image.top_rows[::4, :: image.size[0] // 256 + 1] / image.top
    # A blue that only fills the channel is about 0, 0.5 or 1. JPEG's coarse colour moves lengths by some 5%.
    high = sample[..., 2][sample[..., 2] > 0.6]
    is_z = high.size > 0.9 * sample[..., 2].size and high.mean() < 0.98 and not _is_grey(sample)
    return bool(is_z and _length_error(sample, NormalEncoding()) < _NOISE)


def _sample(image: Image, right: int = 0, down: int = 0) -> np.ndarray:
    """A grid of texels as float RGBA, or their neighbours. Uneven steps miss no regular pattern."""
    columns, rows = (
        np.arange(side) if side <= _SAMPLES else (np.arange(_SAMPLES) * 0.618034 % 1 * side).astype(int)
        for side in image.size
    )
    width, height = image.size
    stored = image.pixels[np.ix_((rows + down).clip(max=height - 1), (columns + right).clip(max=width - 1))]
    values, channels = stored.astype(float) / image.top, stored.shape[2]
    alpha = values[..., -1] if channels in (2, 4) else np.ones(stored.shape[:2])
    return np.dstack([values[..., [0, 1, 2] if channels > 2 else [0, 0, 0]], alpha])


def _is_grey(sample: np.ndarray) -> bool:
    return bool(np.ptp(sample[..., :3], axis=-1).max() <= 0.02)  # allowing for JPEG's noise


def _is_near(values: np.ndarray, level: float) -> bool:
    return bool(np.abs(values - level).mean() < _NOISE / 2 and (np.abs(values - level) < _NOISE).mean() > 0.9)


def _fits_disc(sample: np.ndarray, encoding: NormalEncoding) -> bool:
    """Whether x and y could be parts of unit vectors."""
    return bool((np.square(encoding.vectors(sample)[..., :2]).sum(axis=-1) < 1.1).mean() > 0.95)


def _length_error(sample: np.ndarray, encoding: NormalEncoding) -> float:
    return float(np.abs(np.linalg.norm(encoding.vectors(sample), axis=-1) - 1).mean())


def _is_signed(image: Image, sample: np.ndarray) -> bool:
    if image.signed or not image.is_linear:
        return image.signed
    if (sample[..., [0, 1, _ALPHA]] < -_NOISE).any():
        return True
    # Packed parts lie about a half, and vectors about zero.
    if np.abs(sample[..., :2]).mean() < _NOISE:
        return True
    fits = _length_error(sample, NormalEncoding(signed=True))
    return fits < 0.02 and _length_error(sample, NormalEncoding()) > 2 * fits and bool(sample[..., 2].any())


def _find_encoding(image: Image) -> NormalEncoding:
    sample = _sample(image)
    signed = bool(_is_signed(image, sample))
    red, _, blue, alpha = sample.transpose(2, 0, 1)
    in_alpha = NormalEncoding(_ALPHA, 1, False, signed)
    if alpha.min() < 1 and _fits_disc(sample, in_alpha):
        if _is_grey(sample):
            if np.abs(alpha - red).max() > 0.02 or _is_near(alpha, 0.5):
                return NormalEncoding(0, _ALPHA, False, signed) if _x_is_grey(image) else in_alpha
        # No map's normals all lie along x, so such a red is a filler.
        elif _is_near(red, 1) or (_is_near(red, 0) and not signed):
            return in_alpha
    three, two = NormalEncoding(signed=signed), NormalEncoding(has_z=False, signed=signed)
    if _is_grey(sample):
        return three
    if _is_near(blue, 0) or (np.abs(blue - 0.5).max() < 0.01 and not signed):
        return two
    if _is_near(blue, 1) and _fits_disc(sample, two):
        # A gentle map's true z is nearly 1 too, but its vectors are not too long.
        is_filler = blue.min() == 1 and image.pixels[..., 2].min() == image.top
        if is_filler or (blue.mean() > 0.985 and _length_error(sample, three) > 0.03):
            return two
    return three


def _x_is_grey(image: Image) -> bool:
    """Grey and alpha are used both ways round. A surface's slope along x changes most along x."""
    here = _sample(image)
    across, down = (np.square(_sample(image, *step) - here).sum(axis=(0, 1)) for step in ((1, 0), (0, 1)))
    if_grey, if_alpha = across[0] + down[_ALPHA], across[_ALPHA] + down[0]
    if max(if_grey, if_alpha) > 1.5 * min(if_grey, if_alpha):
        return bool(if_grey > if_alpha)
    # The encoders for these containers put x in grey; DXT5nm has it in alpha.
    return image.pixels.shape[2] == 2 or image.format.startswith(("KTX", "Basis", "ASTC"))
