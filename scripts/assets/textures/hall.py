"""The colonnade's materials."""

import numpy as np
from PIL import Image

from ..noise import generator, tiling
from ..paint import centered, centers, inside, mix, ramp, relief, smoothstep, stroke, to_image

GOLD, IVORY, LAPIS, CRIMSON = "#f0bd4c", "#fff0d6", "#1f4590", "#b3202c"


def _veined(picture: np.ndarray, seed: int) -> np.ndarray:
    field = tiling(len(picture), seed, len(picture) / 2, 2.1)
    return mix(picture, "#9a8f80", 0.3 * np.exp(-np.abs(field) * 9)) * (1 + 0.02 * field[..., None])


def _rosette(x: np.ndarray, y: np.ndarray, radius: float, petals: int) -> np.ndarray:
    return np.hypot(x, y) - radius * (0.62 + 0.38 * np.abs(np.cos(petals / 2 * np.arctan2(y, x))))


def inlay() -> Image.Image:
    x, y = np.abs(centered(np.array(centers(512)) + 256, 512))
    radius, diamond = np.hypot(x, y), (x + y - 256) / np.sqrt(2)
    lattice = np.minimum(*np.abs(centered([x + y, x - y], 64)))
    picture = mix("#3f8078", IVORY, stroke(lattice / np.sqrt(2), 3))
    picture = mix(picture, IVORY, inside(diamond))
    picture = mix(picture, "#a83a2c", stroke(diamond + 10, 20))
    picture = mix(picture, "#20242e", np.maximum(stroke(diamond + 28, 3), stroke(radius - 132, 8)))
    picture = mix(picture, GOLD, stroke(radius - 120, 8))
    angle = centered(np.arctan2(y, x), np.pi / 4)
    point = (radius * np.cos(angle) + 3.6 * radius * np.abs(np.sin(angle)) - 114) / 3.7
    picture = mix(picture, mix("#1c4a48", "#a83a2c", inside(radius * angle)), inside(point))
    return to_image(_veined(mix(picture, GOLD, inside(radius - 16)), 70))


def fluting() -> Image.Image:
    """Five flutes, shaded as hollows."""
    x, _ = centers(256)
    across = centered(x, 256 / 5) / 21
    hollow = np.sqrt(np.clip(1 - across**2, 0, 1))
    shade = 1 - inside((np.abs(across) - 1) * 21) * (0.07 + 0.08 * hollow - 0.13 * across)
    return to_image(_veined(mix(IVORY, IVORY, x) * shade[..., None], 71))


def ashlar() -> Image.Image:
    x, y = centers(512)
    course = (y // 64).astype(int)
    x = (x + 64 * (course % 2)) % 512
    tone = generator(72).uniform(0, 1, (8, 4))[course, (x // 128).astype(int)]
    picture = mix("#e6cfa6", "#fbedd0", tone) * (1 + 0.018 * tiling(512, 73, 40, 1.2)[..., None])
    joint = np.minimum(np.abs(centered(x, 128)), np.abs(centered(y, 64)))
    return to_image(mix(picture, "#8f7a5a", 0.8 * stroke(joint, 3)))


def coffer() -> Image.Image:
    x, y = np.array(centers(256)) - 128
    square, flower = np.maximum(np.abs(x), np.abs(y)), _rosette(x, y, 46, 8)
    height = np.interp(square, [72, 82, 90, 104], [0, 10, 10, 24]) + np.clip(-flower, 0, 7)
    picture = mix(IVORY, GOLD, stroke(square - 88, 14))
    picture = mix(picture, mix("#3470c8", LAPIS, smoothstep(30, 74, square)), inside(square - 74))
    picture = mix(mix(picture, GOLD, inside(flower)), CRIMSON, inside(np.hypot(x, y) - 10))
    picture = mix(picture, CRIMSON, stroke(square - 128, 8))
    return to_image(picture * (1 + 0.35 * relief(height)[..., None]))


def banner() -> Image.Image:
    x, y = centers(256, 512)
    x = np.abs(x - 128)
    weave = np.minimum(*np.abs(centered([x + y, x - y], 32)))
    picture = mix(CRIMSON, "#e0503c", 0.7 * stroke(weave, 3))
    picture = mix(picture, LAPIS, inside(np.hypot(x, y - 220) - 84))
    gilded = [
        stroke(x - 114, 10),
        stroke(x - 101, 2.5),
        stroke(np.hypot(x, y - 220) - 84, 7),
        inside(_rosette(x, y - 220, 68, 12)) * inside(30 - np.hypot(x, y - 220)),
        inside(np.hypot(x, y - 220) - 21),
        stroke(np.abs(y - 56) - 16, 6),
        stroke(np.abs(y + 0.6 * x - 412) - 16, 10),
        (y > 476) * stroke(centered(x, 8), 5),
    ]
    return to_image(mix(picture, GOLD, np.max(gilded, axis=0)))


def rose_window() -> Image.Image:
    x, y = np.array(centers(512)) - 256
    radius, angle = np.hypot(x, y), np.arctan2(y, x)
    sector = centered(angle, np.pi / 6)
    along, across = radius * np.cos(sector), radius * np.sin(sector)
    panes = generator(74).uniform(0, 1, (24, 49))
    tone = panes[(radius // 16).astype(int), ((angle + np.pi) * 24 / np.pi).astype(int)]
    picture = ramp(tone, {0: "#1c46c8", 0.7: "#3c9cf0", 1: "#9be0f5"})
    shapes = (
        (np.hypot(along - 204, across) - 38, "#f0383c"),
        (np.hypot(along - 204, across) - 17, "#ffe9a0"),
        (np.hypot((along - 112) * 0.42, across) - 22, "#ffc93c"),
        (_rosette(x, y, 54, 6), "#f0383c"),
        (radius - 18, "#fff6d8"),
    )
    for distance, color in shapes:
        picture = mix(picture, mix(color, "#ffffff", 0.25 * tone), inside(distance))
        picture = mix(picture, "#241c20", stroke(distance, 5))
    tracery = np.maximum(
        stroke((np.pi / 12 - np.abs(sector)) * radius, 6) * (radius > 54), inside(248 - radius)
    )
    return to_image(mix(picture, "#241c20", tracery))
