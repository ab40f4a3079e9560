"""Eight texels on two levels, merged by seven lerps."""

import numpy as np

from viewer.diagrams.annotations import frame
from viewer.diagrams.palette import INK, MUTED, SURFACE
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import color_of, ink_on, opaque
from viewer.diagrams.sketch import Box, Point
from viewer.images.color import decode_srgb, encode_srgb
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "Eight differently coloured texels, four from each of two levels, merge in a tree: four lerps across, "
    "two down, and a seventh between the levels."
)
VALUES = {"sample": Value((0.3, 0.6), 0, 1), "blend": Value(0.3, 0, 1)}
_TEXELS = decode_srgb(
    np.frombuffer(bytes.fromhex("d9431e ffd23f 7a1fa2 ff9ec4 1238b8 4fd8f0 0a5c46 f2f2e6"), np.uint8) / 255
).reshape(8, 3)


def fractions(sample: Point, blend: float) -> list[np.ndarray]:
    """Each lerp's t, round by round. The fine texels are the middle four of the sixteen under the coarse."""
    fine = np.array(sample)
    across, down = np.array([fine, 0.25 + fine / 2]).T
    return [across.repeat(2), down, np.array([blend])]


def rounds(values: np.ndarray, ts: list[np.ndarray]) -> list[np.ndarray]:
    """Eight rows, then the four, two and one that the lerps leave."""
    found = [values]
    for t in ts:
        first, second = found[-1][0::2], found[-1][1::2]
        found.append(first + t[:, None] * (second - first))
    return found


def _draw_levels(easel: Easel, box: Box, sample: Point) -> None:
    for level, (title, top, side) in enumerate((("Finer level", 44, 104), ("Coarser level", 190, 208))):
        panel = Box(box.x + 124 - side / 2, box.y + top, side, side)
        easel.label((box.x + 124, panel.y - 16), title, size=19, anchor=0.5)
        pixels = opaque(encode_srgb(_TEXELS[4 * level : 4 * level + 4].reshape(2, 2, 3)))
        easel.sketch.image(panel, pixels)
        # Both levels are to one scale, so the sample roams the same square on each.
        reach = Plot(Box(box.x + 98, panel.y + side / 2 - 26, 52, 52), (0, 1), (1, 0))
        easel.area("sample", panel, reach.value)
        easel.knob("sample", reach.at(*sample), reach.value, INK)


def draw(easel: Easel, box: Box) -> None:
    sketch, sample, blend = easel.sketch, easel.values["sample"], easel.values["blend"]
    _draw_levels(easel, box, sample)
    easel.slider("blend", Box(box.x + 12, box.y + 408, 224, 44), f"Level {2 + blend:.2f}", 0, 1)
    ts = fractions(sample, blend)
    colors, weights = rounds(_TEXELS, ts), rounds(np.eye(8), ts)[-1][0]

    def centre(depth: int, index: int) -> Point:
        return box.x + 316 + 206 * depth, box.y + 44 + 51 * (index + 0.5) * 2**depth

    titles = "8 reads", "4 lerps across", "2 lerps down", "1 between levels"
    for depth, title in enumerate(titles):
        easel.label((centre(depth, 0)[0], box.y + 22), title, size=22, anchor=0.5)
        for index, pixel in enumerate(opaque(encode_srgb(colors[depth]))):
            (x, y), text = centre(depth, index), f"{weights[index]:.0%}"
            if depth < 3:
                t = ts[depth][index // 2]
                to_x, to_y = centre(depth + 1, index // 2)
                along = np.linspace(0, 1, 14)
                bend = zip(
                    x + 40 + (to_x - x - 80) * along, y + (to_y - y) * along**2 * (3 - 2 * along), strict=True
                )
                sketch.line(list(bend), color_of(pixel), 1.5 + 12 * (t if index % 2 else 1 - t))
            width, height = (84, 44) if depth == 0 else (100, 44 + 20 * depth)
            swatch = Box(x - width / 2, y - height / 2, width, height)
            sketch.fill(swatch, color_of(pixel))
            frame(sketch, swatch, INK if depth == 3 else SURFACE, 2)
            if depth:
                text = f"t = {ts[depth - 1][index]:.2f}"
            easel.label((x, y), text, ink_on(pixel), 21, 0.5)
    easel.label((box.right - 18, box.bottom - 62), "lerp = a + t (b \N{MINUS SIGN} a)", size=26, anchor=1)
    easel.label((box.right - 18, box.bottom - 26), "A thicker line has more weight.", MUTED, 18, 1)
