"""A tiling wall of old brick in running bond. Its shape is apart from its colour, for other maps to use."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from ..noise import generator, tiling
from ..paint import blur, centers, mix, ramp, relief, smoothstep, to_image

SIZE = 1024
COURSES, PER_COURSE = 16, 5
CLAYS = {0.0: "#54302d", 0.12: "#7e382b", 0.45: "#a3472f", 0.8: "#b9613b", 1.0: "#cf8d5c"}


@dataclass(frozen=True)
class Wall:
    height: np.ndarray  # in texels above the mortar
    face: np.ndarray  # 1 on brick, 0 on mortar
    brick: np.ndarray  # the number of the nearest brick


def wall() -> Wall:
    x, y = centers(SIZE)
    length, rise = SIZE / PER_COURSE, SIZE / COURSES
    random = generator(60)
    course = (y // rise).astype(int)
    x = (x + (course % 2 / 2 + 0.25) * length + random.uniform(-9, 9, COURSES)[course]) % SIZE
    brick = course * PER_COURSE + (x // length).astype(int)
    slip_x, slip_y, tilt, proud = random.uniform(-1, 1, (4, COURSES * PER_COURSE))[:, brick]
    along, across = x % length - length / 2, y % rise - rise / 2

    # The distance into a rounded rectangle, laid a little askew and chipped.
    corner = 5
    out_x = np.abs(along + 1.5 * slip_x) - (length / 2 - 5 - corner)
    out_y = np.abs(across + 0.8 * slip_y + 0.01 * tilt * along) - (rise / 2 - 4.6 - corner)
    depth = (
        corner
        - np.hypot(np.maximum(out_x, 0), np.maximum(out_y, 0))
        - np.minimum(np.maximum(out_x, out_y), 0)
    )
    depth += 0.6 * tiling(SIZE, 61, 26) - 4 * smoothstep(1.2, 2.8, tiling(SIZE, 62, 45, 1.9))

    pits = smoothstep(1.9, 3, tiling(SIZE, 63, 10, 2.4))
    surface = 5 + proud + 0.6 * tiling(SIZE, 64, 60, 1.6) - 1.6 * pits
    height = smoothstep(-1, 4.5, depth) * surface + 0.16 * tiling(SIZE, 65, 4)
    return Wall(height, smoothstep(-0.7, 0.9, depth), brick)


def color() -> Image.Image:
    shape = wall()
    firing = generator(66).uniform(0, 1, COURSES * PER_COURSE)[shape.brick]
    # Shifting the mottle from brick to brick stops it running across the joints.
    rows, columns = np.indices((SIZE, SIZE))
    shifted = ((rows + 173 * shape.brick) % SIZE, (columns + 311 * shape.brick) % SIZE)
    clay = ramp(0.06 + 0.86 * firing + 0.09 * tiling(SIZE, 67, (130, 60), 1.4)[shifted], CLAYS)
    clay = mix(clay, "#33221f", 0.4 * smoothstep(0.6, 2.6, tiling(SIZE, 68, (170, 70), 1.3)[shifted]))
    clay = mix(clay, "#dccbb4", 0.36 * smoothstep(0.9, 2.8, tiling(SIZE, 69, 150, 1.05)))
    grit = tiling(SIZE, 70, 3.5, 2)
    clay = mix(clay, "#e6cda6", 0.6 * smoothstep(2.3, 3.2, grit))
    mortar = ramp(tiling(SIZE, 71, 90, 0.9), {-3: "#988d7c", 0: "#c8bda8", 3: "#e4dbc8"})

    hollow = np.clip(blur(shape.height, 3) - shape.height, 0, None)
    shade = (1 + 0.3 * relief(shape.height)) * (1 - 0.11 * hollow) * (1 + 0.018 * grit)
    return to_image(mix(mortar, clay, shape.face) * shade[..., None])
