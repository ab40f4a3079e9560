"""An equirectangular image as rough and matt surfaces see it."""

import numpy as np

from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.resample import shrink

LAYERS = 6
# The roughness of the first layer. Smoother surfaces read the image itself.
LEAST_BLUR = 0.15
_WIDTH, _HEIGHT = 192, 96


def blurred_layers(image: Image) -> np.ndarray:
    """LAYERS x height x width x 4, for even steps of roughness up to 1; the last is the diffuse light."""
    level = next(mip_chain(image, Recipe(alpha="ignored")))
    small = shrink(level.rows, level.size, (_WIDTH, _HEIGHT)).clip(0, None).astype(float)
    polar = (np.arange(_HEIGHT) + 0.5) * np.pi / _HEIGHT
    turn = np.arange(_WIDTH) * 2 * np.pi / _WIDTH
    sine, cosine = np.sin(polar), np.cos(polar)
    between = (np.outer(cosine, cosine)[..., None] + np.outer(sine, sine)[..., None] * np.cos(turn)).astype(
        "f4"
    )
    # A lobe is the same at every longitude, so along each pair of rows it is a circular convolution.
    rows = np.fft.rfft(small, axis=1).transpose(1, 0, 2)
    layers = []
    for roughness in np.linspace(LEAST_BLUR, 1, LAYERS).tolist():
        # The spherical Gaussian closest to GGX's reflected lobe, opened out to a plain cosine at 1.
        lobe = np.exp((0.5 / roughness**4 - 0.5) * (between - 1)) * between.clip(0) * sine[:, None]
        lobe /= lobe.sum(axis=(1, 2), keepdims=True)
        spectrum = np.fft.rfft(lobe, axis=2).real.transpose(2, 0, 1)
        layers.append(np.fft.irfft(spectrum @ rows, _WIDTH, axis=0).transpose(1, 0, 2))
    return np.ascontiguousarray(np.clip(layers, 0, None), np.float32)
