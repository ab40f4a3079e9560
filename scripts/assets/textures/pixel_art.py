"""A small tiling village scene, one letter a texel."""

import numpy as np
from PIL import Image

from ..noise import generator
from ..paint import centers, rgb, to_image

SIZE = 64
PALETTE = {
    "k": "#2b2238",  # outline
    "d": "#27613f",  # greens, dark to light
    "m": "#479445",
    "g": "#78bd4f",
    "l": "#b4dd6b",
    "b": "#7a4a32",  # browns, dark to light
    "t": "#c99a5e",
    "s": "#ebcf94",
    "w": "#fff6e0",
    "R": "#9e3238",  # reds
    "r": "#de5846",
    "y": "#ffc83d",
    "B": "#2f6fb3",  # blues
    "a": "#4fa6dc",
    "c": "#b3e5f2",
}
COTTAGE = """
    ...............kkkk...
    ...............kttk...
    ...kkkkkkkkkkkkkbbkk..
    ..krrrrrrrrrrrrkbbkrk.
    ..krrRrrrRrrrRrrkkrrk.
    .krRRrRRRrRRRrRRRrRRk.
    .krrrrrrrrrrrrrrrrrrk.
    .kRrrrRrrrRrrrRrrrRrrk
    krrRRRrRRRrRRRrRRRrRRk
    krrrrrrrrrrrrrrrrrrrrk
    kRRRRRRRRRRRRRRRRRRRRk
    .kkkkkkkkkkkkkkkkkkkk.
    ..kssssssssssssssssk..
    ..kwbbbbwwkkkwbbbbwk..
    ..kwbcabwkbbbkbcabwk..
    ..kwbaabwkbbbkbaabwk..
    ..kwbbbbwkbbykbbbbwk..
    ..kwrmymwkbbbkmymrwk..
    ..kttttttkbbbktttttkm.
    ..kkkkkkkkkkkkkkkkkkm.
    ...mmmmmm.....mmmmmmm.
"""
TREE = """
    ....kkkkk....
    ..kkgllggkk..
    .kgllllggmmk.
    .kgllggggrmk.
    kggggrggmmmdk
    kglgggggmmmdk
    kgggmggmmrmdk
    kmrmmmmmmmddk
    .kmmmdmmdddk.
    .kddddddddk..
    ..kkkdddkk...
    ....kbtbk....
    ...mkbtbkmm..
    ..mkbbkbbkmm.
    ...mmmmmmmm..
"""
PINE = """
    ....k....
    ...kgk...
    ...kmk...
    ..kgmdk..
    .kgmmddk.
    ..kmmdk..
    .kgmmddk.
    kgmmmdddk
    .kkmmdkk.
    .kgmmddk.
    kgmmddddk
    .kkkbkkk.
    ..mkbkmm.
"""
DUCK = """
    ..ww....
    .wkww...
    yywww..w
    ..wwwwww
    ..wwssww
    .cBwwwwc
"""
SHEEP = """
    ..wwwww...
    .wwwwwwkkk
    wwwwwwwkwk
    wwwwwwskkk
    .swwwsskk.
    .mkmmkmm..
"""
TOADSTOOL = ".rrr. rwrwr RRRRR ..w.. .mwm."
FENCE = "w... wwww w... wwww tm.."


def village() -> Image.Image:
    x, y = centers(SIZE)
    canvas = np.full((SIZE, SIZE), "g")

    def stamp(sprite: str, *places: tuple[int, int]) -> None:
        letters = np.array([list(row) for row in sprite.split()])
        rows, columns = np.nonzero(letters != ".")
        for left, top in places:
            canvas[(rows + top) % SIZE, (columns + left) % SIZE] = letters[rows, columns]

    random = generator(7)
    for tuft in ("m.m .m.", "l.l .l.", "l"):
        stamp(tuft, *random.randint(0, SIZE, (18, 2)))

    lane = np.abs(y - 32 - 2.4 * np.sin(2 * np.pi * x / SIZE))
    lane = np.where((y > 20) & (y < 33), np.minimum(lane, np.abs(x - 17.5) + 1), lane)
    canvas[lane < 4] = "t"
    canvas[lane < 3] = "s"
    canvas[(lane < 3) & (random.rand(SIZE, SIZE) < 0.06)] = "t"

    pond = np.hypot((x - 43) / 14, (y - 49 + 0.12 * (x - 43)) / 7.6)
    canvas[pond < 1.14] = "s"
    canvas[pond < 1] = "B"
    canvas[(pond < 1) & (np.roll(pond, 2, axis=0) < 1)] = "a"

    stamp("ccc", (34, 48), (43, 54), (50, 47))
    stamp(".r.. gwg. mggm", (33, 51))
    stamp("b.. b.b d.b d.d .dd", (57, 43))
    stamp(DUCK, (40, 46))
    stamp(COTTAGE, (6, 3))
    stamp(FENCE, *((left, 19) for left in range(29, 45, 4)))
    stamp("w w w w t", (45, 19))
    stamp(SHEEP, (33, 10))
    stamp(TREE, (49, 5), (4, 41))
    stamp(PINE, (18, 48), (39, 60), (60, 53))
    stamp(TOADSTOOL, (20, 41), (30, 0))
    stamp(".w. wyw .w.", (1, 24), (58, 38), (12, 59), (52, 62))
    stamp(".r. ryr .r.", (51, 21), (0, 44), (29, 58), (1, 8))
    picture = np.zeros((SIZE, SIZE, 3))
    for letter, color in PALETTE.items():
        picture[canvas == letter] = rgb(color)
    return to_image(picture)
