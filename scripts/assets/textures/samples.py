"""Small textures that each make one point about sampling."""

import numpy as np
from PIL import Image, ImageDraw

from ..paint import centered, centers, font, mix, ramp, rgb, to_image


def fine_checker() -> Image.Image:
    x, y = centers(256)
    return to_image((x // 1 + y // 1) % 2 == 0).convert("RGB")


def odd_grid() -> Image.Image:
    """Seven cells a side, so no level of the pyramid halves them evenly."""
    x, y = centers(700)
    column, row = x // 100, y // 100
    picture = ramp(column + row, {0: "#e0a020", 4: "#d8453e", 8: "#5b4fb7", 12: "#12909a"})
    picture = mix(picture, "#fffaf0", (column + row) % 2 * 0.75)
    picture = mix(picture, "#141a33", 0.3 * ((x % 10 < 1) | (y % 10 < 1)))
    image = to_image(mix(picture, "#141a33", np.minimum(*np.abs(centered([x, y], 100))) < 2))
    draw = ImageDraw.Draw(image)
    for j, i in np.ndindex(7, 7):
        ink = "#141a33" if (i + j) % 2 else "#ffffff"
        draw.text((i * 100 + 50, j * 100 + 50), str(7 * j + i + 1), ink, font(52, "Bold"), "mm")
    return image


def tiny() -> Image.Image:
    """A flower, with lone bright and dark texels that show a kernel's shape."""
    inks = {"b": "#2b78cf", "n": "#14264a", "r": "#e0402f", "p": "#f48fb1"}
    inks |= {"y": "#ffd23c", "g": "#3fae49", "w": "#ffffff", "t": "#35c0c8"}
    rows = ["nnbrrbbw", "nbrpprbb", "brpywprb", "brpyyprt", "bbrpprtt", "wbbrrttn", "bgtgttgt", "ttggggty"]
    return to_image(np.array([[rgb(inks[letter]) for letter in row] for row in rows]))
