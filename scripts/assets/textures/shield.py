"""A round shield from the front: gold on paint and enamel, a steel rim, and a ring of glowing runes."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image, ImageDraw

from ..maps import grey_map, normal_map, shrink
from ..noise import generator, tiling
from ..paint import blur, centered, centers, inside, mix, ramp, smoothstep, stroke, to_image

SIZE = 1024
RUNES, RUNE_RADIUS = 28, 388


@dataclass(frozen=True)
class Design:
    """Each is a coverage, from 0 to 1."""

    gold: np.ndarray
    steel: np.ndarray
    red: np.ndarray
    band: np.ndarray
    glow: np.ndarray
    rust: np.ndarray
    rivets: np.ndarray  # a height in texels


def runes() -> np.ndarray:
    """Invented letters: a stave with branches."""
    scale, random = 4, generator(270)
    image = Image.new("L", (SIZE * scale, SIZE * scale))
    draw = ImageDraw.Draw(image)
    branches = [(-1j, 1 - 0.4j, 0.1j), (1j, 1 + 0.4j, -0.1j), (-0.5j, 1 + 0.3j), (0.5j, 1 + 1j), (0, 1 - 1j)]
    for index in range(RUNES):
        turn = np.exp(2j * np.pi * index / RUNES)
        left, right = (np.array(branches[pick], complex) for pick in random.randint(len(branches), size=2))
        for line in (np.array([-1j, 1j]), right, -left.conj()):
            points = (
                SIZE / 2 * (1 + 1j) + turn * (17 * line.real + 1j * (25 * line.imag - RUNE_RADIUS))
            ) * scale
            draw.line([(point.real, point.imag) for point in points], 255, 5 * scale, "curve")
    return shrink(np.asarray(image) / 255, scale)


@cache
def design() -> Design:
    x, y = (values - SIZE / 2 for values in centers(SIZE))
    radius, angle = np.hypot(x, y), np.arctan2(x, -y)

    def sector(count: int, shift: float = 0) -> tuple[np.ndarray, np.ndarray]:
        """Coordinates across and along the nearest of `count` rays."""
        off = centered(angle - shift * 2 * np.pi / count, 2 * np.pi / count)
        return np.abs(radius * np.sin(off)), radius * np.cos(off)

    across, along = sector(8)
    ray = (across - np.minimum(0.17 * along + 6, 0.29 * (336 - along))) * 0.96
    across, along = sector(8, 0.5)
    petal = np.hypot(across + 62, along - 205) - 92
    scroll = np.hypot(across - 46, along - 290)
    beads = np.hypot(*np.subtract(sector(40), np.array([0, 118])[:, None, None])) - 6.5
    ornaments = [
        inside(ray) * (radius > 132),
        stroke(petal, 7),
        stroke(scroll - 25, 5.5),
        inside(scroll - 9),
        inside(np.hypot(across, along - 314) - 8),
        inside(beads),
        *(stroke(radius - at, width) for at, width in ((50, 12), (102, 8), (133, 7), (343, 13), (433, 13))),
    ]
    across, along = sector(20)
    stud = np.hypot(across, along - 472)
    gold = np.max([*ornaments, inside(stud - 14)], axis=0)
    steel = np.maximum(inside(radius - 102), stroke(radius - 476, 86)) * (1 - gold)
    rust = smoothstep(0.75, 1.35, tiling(SIZE, 271, 110, 1.5)) * steel * (radius > 400)
    glow = np.maximum(runes(), inside(radius - 42) * (1 - (radius / 52) ** 2))
    band = np.maximum(stroke(radius - RUNE_RADIUS, 90), inside(radius - 50))
    red = np.maximum(inside(petal), inside(radius - 133))
    return Design(gold, steel, red, band, glow, rust, np.sqrt(np.maximum(14**2 - stud**2, 0)))


def color() -> Image.Image:
    d = design()
    cloud = tiling(SIZE, 272, 120, 1.9)
    paint = mix(ramp(cloud, {-3: "#102c70", 3: "#2055b0"}), ramp(cloud, {-3: "#86141c", 3: "#c02a2a"}), d.red)
    paint = mix(mix(paint, "#1a1d24", d.band), "#3a6a74", d.glow)
    paint = mix(mix(paint, "#d9dde2", d.steel), "#ffd27a", d.gold)
    return to_image(mix(paint, ramp(tiling(SIZE, 273, 20), {-2: "#5c2e18", 2: "#a65c2a"}), d.rust))


def roughness() -> Image.Image:
    d = design()
    value = 0.9 - 0.75 * d.red
    for cover, own in ((d.steel, 0.1), (d.gold, 0.17), (d.rust, 0.95)):
        value += cover * (own - value)
    return grey_map(value + 0.015 * tiling(SIZE, 274, 70, 1.8), 2)


def metalness() -> Image.Image:
    d = design()
    return grey_map((d.gold + d.steel) * (1 - d.rust), 2)


def emission() -> Image.Image:
    glow = design().glow
    light = np.maximum(glow, 0.9 * blur(glow, 7))
    return to_image(ramp(light, {0: "#000000", 0.3: "#085a80", 0.65: "#22c4f0", 1: "#b8fbff"}))


def normal() -> Image.Image:
    d = design()
    dents = 0.35 * tiling(SIZE, 275, 60, 5) * d.steel
    return normal_map(4 * blur(d.gold, 1.8) + 9 * blur(d.gold, 7) * d.gold + 0.7 * d.rivets + dents, 2)
