"""One side of a shipping crate. Its long straight edges make affine warping plain."""

import numpy as np
from PIL import Image, ImageDraw

from ..noise import tiling
from ..paint import blur, centers, font, inside, mix, ramp, relief, smoothstep, to_image
from .wood import SIZE, Timber

PINE = {0.0: "#4a2a13", 0.3: "#94622f", 0.6: "#c9995a", 1.0: "#edd09a"}
FRAME = 116


def side() -> Image.Image:
    x, y = (axis - SIZE / 2 for axis in centers(SIZE))
    timber = Timber(40)
    picture = np.zeros((SIZE, SIZE, 3))

    def lay(along: np.ndarray, across: np.ndarray, edge: np.ndarray, tone: float, knot: float | None) -> None:
        """Puts a board, and its shadow, over what is there. `edge` is positive within it."""
        cover = inside(-edge)
        shadow = np.roll(blur(cover, 9), (7, 5), (0, 1)) if tone >= 0 else 0 * cover
        within = cover > 0
        lightness = np.zeros_like(cover)
        lightness[within] = timber.board(along[within], across[within], (knot, 14) if knot else None) + tone
        depth = np.maximum(edge, 0)
        shade = (1 + 0.42 * relief(3.5 * smoothstep(0, 6, depth))) * (1 - 0.2 * np.exp(-depth / 9))
        face = mix(ramp(lightness, PINE) * shade[..., None], "#24150a", smoothstep(2.6, 0.4, depth))
        picture[:] = mix(mix(picture, "#1c0f06", 0.7 * shadow), face, cover)

    opening, slat = SIZE / 2 - FRAME, (SIZE - 2 * FRAME) / 6
    for index, knot in enumerate((200, None, -300, 310, None, -130)):
        across = y - (index - 2.5) * slat
        lay(x, across, slat / 2 - 0.5 - np.abs(across), -0.09, knot)
    picture[:] = _stencil(picture)

    rising, beside = (x - y) / np.sqrt(2), (x + y) / np.sqrt(2)
    lay(rising, beside, 54 - np.abs(beside), 0.05, 170)
    rail = opening + FRAME / 2
    for sign in (-1, 1):
        lay(y, x - sign * rail, FRAME / 2 - np.abs(x - sign * rail), 0.06, sign * 190)
    for sign in (-1, 1):
        lay(x, y - sign * rail, FRAME / 2 - np.abs(y - sign * rail), 0.08, None)

    nails = [(rail - 24, rail - 24), (rail + 24, rail + 24), (150, rail), (rail, 150), (rail, opening - 36)]
    spots = [(i * a, j * b) for a, b in nails for i in (-1, 1) for j in (-1, 1)]
    spots += [(t + d, d - t) for t in (-345, 0, 345) for d in (-17, 17)]
    return to_image(_nail(picture, np.min([np.hypot(x - a, y - b) for a, b in spots], axis=0)))


def _stencil(picture: np.ndarray) -> np.ndarray:
    mask = Image.new("RGB", (SIZE, SIZE))
    draw = ImageDraw.Draw(mask)
    # The red channel takes red paint and the green channel black.
    black, red = (0, 255, 0), (255, 0, 0)
    left, heavy = 156, font(118, "Black")
    for letter in "TEXELS":
        draw.text((left, 232), letter, black, heavy, "ls")
        # The bridges that hold a stencil together.
        bridge = left + {"T": 22, "X": 35, "S": 35}.get(letter, 29)
        draw.rectangle((bridge, 140, bridge + 4, 240), (0, 0, 0))
        left += round(heavy.getlength(letter)) + 5
    for index, line in enumerate(("1024 \N{MULTIPLICATION SIGN} 1024", "FILTER WITH CARE")):
        draw.text((160, 308 + 50 * index), line, black, font((50, 37)[index], "Bold"), "ls")
    draw.text((866, 868), "THIS SIDE UP", red, font(64, "Black"), "rs")
    for middle in (700, 806):
        draw.polygon([(middle, 596), (middle + 44, 672), (middle - 44, 672)], red)
        draw.rectangle((middle - 14, 679, middle + 14, 738), red)
    draw.rectangle((652, 748, 854, 766), red)

    paint = np.asarray(mask) / 255
    wear = 0.92 * smoothstep(-2.4, -0.7, tiling(SIZE, 48, (40, 5), 1))
    # Paint does not reach into the gaps between slats.
    wear *= smoothstep(0.2, 0.4, picture[..., 0])
    picture = mix(picture, "#9c2318", blur(paint[..., 0], 0.7) * wear)
    return mix(picture, "#1f1a18", blur(paint[..., 1], 0.7) * wear)


def _nail(picture: np.ndarray, distance: np.ndarray) -> np.ndarray:
    picture = mix(picture, "#3b200e", np.minimum(1.5 * np.exp(-distance / 8), 0.8))
    dome = 0.7 * np.sqrt(np.maximum(81 - distance**2, 0))
    head = ramp(relief(dome), {-0.8: "#141314", 0.0: "#55545a", 0.7: "#c9c8c6"})
    return mix(picture, head, inside(distance - 8))
