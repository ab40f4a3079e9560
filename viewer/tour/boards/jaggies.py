"""One edge on large pixels, at four sample counts."""

import numpy as np

from viewer.diagrams.annotations import stroke
from viewer.diagrams.palette import MUTED, SERIES
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._sample_grids import draw_shades, hits, shares
from viewer.tour.easel import Easel

ALT = (
    "A straight edge lies over large pixels four times. With one sample a pixel they form a hard staircase; "
    "with more samples, shades between dark and light follow the edge ever more closely."
)
SIZE = 24, 9
VALUES = {"left": Value(7.8, 0, SIZE[1]), "right": Value(1.3, 0, SIZE[1])}
GRIDS = 1, 2, 4, 16


def shades(left: float, right: float, samples: int) -> np.ndarray:
    """Of the shape below an edge that meets the sides at these heights."""
    corners = [(0, left), (SIZE[0], right), (SIZE[0], SIZE[1] + 1), (0, SIZE[1] + 1)]
    return shares(hits(corners, SIZE, samples), samples)


def draw(easel: Easel, box: Box) -> None:
    left, right = easel.values["left"], easel.values["right"]
    for place, samples in enumerate(GRIDS):
        panel = Box(box.x + 18 + place % 2 * 508, box.y + 38 + place // 2 * 226, 480, 180)
        plot, share = Plot(panel, (0, SIZE[0]), (SIZE[1], 0)), shades(left, right, samples)
        draw_shades(easel.sketch, panel, share)
        stroke(easel.sketch, [plot.at(0, left), plot.at(SIZE[0], right)], SERIES[1], 2)
        title = "1 sample a pixel" if samples == 1 else f"{samples} \u00d7 {samples} samples"
        easel.label((panel.x + 16, panel.y - 18), title, size=22)
        easel.label((panel.right - 16, panel.y - 18), f"{len(np.unique(share))} shades", MUTED, 20, 1)
        if place == 0:
            easel.label((panel.x + 250, panel.y - 18), "the true edge", SERIES[1], 20, 0.5)

            def height_at(point: Point, plot: Plot = plot) -> float:
                return plot.value(point)[1]

            easel.knob("left", plot.at(0, left), height_at, SERIES[1])
            easel.knob("right", plot.at(SIZE[0], right), height_at, SERIES[1])
