"""Test charts, whose right answers are known."""

import numpy as np
from PIL import Image, ImageDraw

from viewer.images.color import encode_srgb

from ..paint import centered, centers, font, mix, ramp, to_image


def checker() -> Image.Image:
    x, y = centers(512)
    return to_image((x // 64 + y // 64) % 2 == 0).convert("RGB")


def zone_plate() -> Image.Image:
    size = 512
    x, y = centers(size)
    # The frequency is radius / size cycles a texel: one half at the middle of each edge.
    wave = np.cos(np.pi * np.hypot(x - size / 2, y - size / 2, dtype=float) ** 2 / size)
    # A sinusoid in linear light, where filtering happens; one in sRGB would carry aliased harmonics.
    return to_image(encode_srgb(0.5 + 0.5 * wave))


def uv_grid() -> Image.Image:
    size, cell = 1024, 128
    x, y = centers(size)
    column, row = x // cell, y // cell
    hues = ["#d8453e", "#e67e2e", "#d4a416", "#62a83f", "#1ba392", "#2b88cf", "#5b5fc7", "#ad4fae"]
    picture = mix(ramp(column, dict(enumerate(hues))), "#141a33", row * 0.055)
    light = (column + row) % 2 == 1
    picture = mix(picture, "#fffaf0", light * 0.68)

    def lines(spacing: int, width: int) -> np.ndarray:
        return np.minimum(np.abs(centered(x, spacing)), np.abs(centered(y, spacing))) < width / 2

    fine = (x % 16 < 1) | (y % 16 < 1)
    picture = mix(picture, mix("#ffffff", "#141a33", light), fine * 0.26)
    image = to_image(mix(picture, "#141a33", lines(cell, 4)))
    draw = ImageDraw.Draw(image)
    large, small = font(58, "Bold"), font(13, "Medium")
    for j, i in np.ndindex(8, 8):
        ink = "#141a33" if (i + j) % 2 else "#ffffff"
        draw.text(((i + 0.5) * cell, (j + 0.5) * cell), f"{'ABCDEFGH'[i]}{j + 1}", ink, large, "mm")
        draw.text((i * cell + 6, j * cell + 14), f"{i * cell}, {j * cell}", ink, small, "ls")
    return image


def stripes() -> Image.Image:
    """Bold upright stripes with pinstripes, in a dark frame that marks the corridor's corners and bays."""
    size = 512
    x, y = centers(size)
    from_middle = np.abs(centered(x, 128))
    band = mix("#17607a", "#c9482f", (x + 64) // 128 % 2)
    picture = mix("#f4ead2", band, from_middle < 30)
    picture = mix(picture, "#18233f", (from_middle > 35) & (from_middle < 38))
    picture = mix(picture, "#e3a52f", from_middle > 60)
    picture = mix(picture, "#f4ead2", from_middle < 1)
    from_side, from_end = np.abs(centered(x, size)), np.abs(centered(y, size))
    picture = mix(picture, "#18233f", 0.5 * np.exp(-from_side / 45))
    picture = mix(picture, "#18233f", 0.35 * (np.abs(centered(y, 64)) < 1))
    return to_image(mix(picture, "#18233f", (from_side < 8) | (from_end < 14)))
