"""A spray of narrow leaves on transparent black."""

import numpy as np
from PIL import Image, ImageDraw

from ..noise import generator
from ..paint import ramp

SIZE, FINER = 512, 4
GREENS = {0: "#74b83c", 0.4: "#a2d44a", 0.8: "#d2e660", 1: "#f6e066"}


def spray() -> Image.Image:
    """Points are complex numbers, from 0 to 1 along each side."""
    random = generator(41)
    image = Image.new("RGBA", (SIZE * FINER, SIZE * FINER))
    draw = ImageDraw.Draw(image)

    def pixels(points: np.ndarray) -> list[tuple[float, float]]:
        return [(point.real * SIZE * FINER, point.imag * SIZE * FINER) for point in points]

    def leaf(root: complex, blade: complex) -> None:
        t = np.linspace(0, 1, 16)
        spine = t + 1j * random.uniform(-0.15, 0.15) * t * t
        color = ramp(random.uniform(0, 1, 1), GREENS)[0] * 255
        for side, tone in ((1j, 1.0), (-1j, 0.86)):
            outline = np.concatenate([spine + side * 0.17 * np.sin(np.pi * t**0.85), spine[::-1]])
            draw.polygon(pixels(root + blade * outline), tuple(int(c * tone) for c in color))
        draw.line(pixels(root + blade * spine[:-2]), "#e2eea0", FINER)

    def twig(root: complex, reach: complex, pairs: int) -> None:
        draw.line(pixels(np.array([root, root + reach])), "#a98548", 3 * FINER)
        heading = reach / abs(reach)
        leaf(root + reach, 0.1 * heading)
        for along in np.linspace(1, 0.3, pairs):
            for side in (1, -1):
                turn = np.exp(1j * side * random.uniform(0.7, 1.0))
                leaf(root + reach * along, heading * turn * random.uniform(0.078, 0.1))

    draw.line(pixels(np.array([0.5 + 0.98j, 0.5 + 0.4j])), "#a98548", 5 * FINER)
    twig(0.5 + 0.42j, -0.29j, 4)
    for height, angle, length, pairs in ((0.88, 1.4, 0.36, 5), (0.68, 1.12, 0.39, 5), (0.47, 0.88, 0.36, 4)):
        for side in (1, -1):
            twig(0.5 + 1j * (height + 0.012 * side), -1j * np.exp(1j * side * angle) * length, pairs)
    for height, angle in ((0.78, 0.85), (0.59, 0.6), (0.54, 0.5)):
        for side in (1, -1):
            leaf(0.5 + 1j * height, -0.095j * np.exp(1j * side * angle))
    # Each texel is either solid or empty and black, which gives straight alpha its darkest halo.
    texels = np.asarray(image.resize((SIZE, SIZE), Image.Resampling.BOX))
    return Image.fromarray((texels | np.array([0, 0, 0, 255], np.uint8)) * (texels[..., 3:] > 127))
