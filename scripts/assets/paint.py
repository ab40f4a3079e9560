"""Painting on float arrays. Pictures are height x width x 3, in sRGB from 0 to 1, top row first."""

from pathlib import Path

import font_roboto
import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageColor, ImageFont

Paint = str | np.ndarray


def rgb(paint: Paint) -> np.ndarray:
    return np.array(ImageColor.getrgb(paint), np.float32) / 255 if isinstance(paint, str) else paint


def centers(width: int, height: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The x and y of every texel's centre."""
    y, x = np.indices((height or width, width), np.float32) + 0.5
    return x, y


def centered(values: ArrayLike, period: float) -> np.ndarray:
    """The signed distance to the nearest multiple of `period`."""
    return (np.asarray(values) + period / 2) % period - period / 2


def smoothstep(start: float, end: float, values: np.ndarray) -> np.ndarray:
    t = np.clip((values - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def inside(distance: np.ndarray) -> np.ndarray:
    """Antialiased coverage of a shape, from a distance in texels that is negative within it."""
    return np.clip(0.5 - distance, 0, 1)


def stroke(distance: np.ndarray, width: float) -> np.ndarray:
    """Coverage of a line along a shape's outline."""
    return inside(np.abs(distance) - width / 2)


def mix(under: Paint, over: Paint, amount: ArrayLike) -> np.ndarray:
    return rgb(under) + (rgb(over) - rgb(under)) * np.asarray(amount)[..., None]


def ramp(values: np.ndarray, stops: dict[float, str]) -> np.ndarray:
    """Colours interpolated between rising stops."""
    channels = np.array([rgb(color) for color in stops.values()]).T
    return np.stack([np.interp(values, list(stops), channel) for channel in channels], axis=-1)


def blur(field: np.ndarray, sigma: float) -> np.ndarray:
    """A Gaussian blur that wraps around, so it keeps a field seamless."""
    squared = np.fft.rfftfreq(field.shape[1]) ** 2 + np.fft.fftfreq(field.shape[0])[:, None] ** 2
    return np.fft.irfft2(np.fft.rfft2(field) * np.exp(-2 * (np.pi * sigma) ** 2 * squared), field.shape)


def relief(height: np.ndarray) -> np.ndarray:
    """How much a tiling height field, in texels, faces a light at the top left: -1 to 1."""
    slope_x, slope_y = ((np.roll(height, -1, axis) - np.roll(height, 1, axis)) / 2 for axis in (1, 0))
    return (0.6 * slope_x + 0.8 * slope_y) / np.sqrt(1 + slope_x**2 + slope_y**2)


def font(size: float, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    path = Path(font_roboto.font_directory) / f"Roboto-{weight}.ttf"
    # The basic engine lays text out alike whether or not Pillow finds libraqm.
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


def to_image(picture: np.ndarray) -> Image.Image:
    return Image.fromarray(np.rint(np.clip(picture, 0, 1) * 255).astype(np.uint8))


def save_picture(image: Image.Image, path: Path) -> None:
    # Subsampled chroma would blur the very detail that filters are compared on.
    image.save(path, optimize=True, quality=72 if path.suffix == ".webp" else 90, subsampling=0)
