"""The table's cells, and footprints within one. The rules are those of `shaders/filters/stack.glsl`."""

from dataclasses import dataclass

import numpy as np

from viewer.images.stack_blurs import LAYERS, blur_of

ROWS_AN_OCTAVE = 3
ROWS = {"gaussian": 3 * ROWS_AN_OCTAVE, "box": 4 * ROWS_AN_OCTAVE}
COLUMNS_AN_OCTAVE = {"gaussian": 4, "box": 2}
OCTAVES = 5  # of ratio
FADE = 0.02  # of a cell
TENT = 1 / 6  # the variance of bilinear interpolation


@dataclass(frozen=True)
class Cell:
    aim: str  # "gaussian" or "box"
    row: int  # by the footprint's width
    column: int  # by its length over its width

    @property
    def finest(self) -> int:
        """The last octave of rows serves all coarser ones, so it keeps off level 0, whose blurs differ."""
        return LAYERS * (self.row >= ROWS[self.aim] - ROWS_AN_OCTAVE)

    @property
    def is_long(self) -> bool:
        return bool(self.ratio(0.5) > 8)

    def width(self, phase: np.ndarray | float) -> np.ndarray:
        """As a sigma in level-0 texels, at a share of the way through the row."""
        return np.sqrt(TENT * np.maximum(4 ** ((self.row + phase) / ROWS_AN_OCTAVE) - 1, 1e-9))

    def ratio(self, share: np.ndarray | float) -> np.ndarray:
        """Of length to width, both with bilinear's blur, at a share of the way through the column."""
        return 2 ** (np.maximum(self.column + share, 0) / COLUMNS_AN_OCTAVE[self.aim])


def evenly(count: int, dimensions: int) -> np.ndarray:
    """Roberts 2018, "The Unreasonable Effectiveness of Quasirandom Sequences"."""
    root = 2.0
    for _ in range(60):
        root = (1 + root) ** (1 / (dimensions + 1))
    return (0.5 + root ** -np.arange(1, dimensions + 1)[:, None] * np.arange(1, count + 1)) % 1


class Footprints:
    """One for each of the numbers given, which run from 0 to 1. Lengths are sigmas, in level-0 texels."""

    def __init__(self, cell: Cell, phase: np.ndarray, share: np.ndarray, slant: np.ndarray) -> None:
        # A cell is also read just before it starts, while it fades in.
        self.phase, share = (1 - each * (1 + FADE) for each in (phase, share))
        self.is_box, self.width, self.ratio = cell.aim == "box", cell.width(self.phase), cell.ratio(share)
        spare = (self.width**2 + TENT) * (self.ratio**2 - 1)
        # A box's short side leans along its long one: seldom far, and never further than makes them equal.
        self.skew = (2 * slant - 1) ** 3 * np.sqrt(spare / 2) * self.is_box
        self.length = np.sqrt(self.width**2 + spare - self.skew**2)

    def sides(self, along: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The footprint's two axes, dotted with a vector in its own frame."""
        return along * self.length, along * self.skew + across * self.width

    def moves(self, number: int, along: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The same for a unit of the table's x, and of its y, on this slice."""
        variance, narrowed = self.width**2, 1.0
        reach = np.sqrt(self.length**2 - (0.3 if self.is_box else 0.75) * variance**2 / (variance + TENT))
        if self.is_box:
            narrowed = np.maximum(1 - blur_of(number) ** 2 / (variance + 0.01), 0.04) ** 0.5
        return along * reach, along * self.skew + across * self.width * narrowed

    def mostly_across(self, heading: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Angles from the long axis, crowded where a long footprint passes most, and each one's weight."""
        bend, squeeze = (heading - 0.5) * np.pi, self.ratio**-0.3
        weight = squeeze / (np.cos(bend) ** 2 + (squeeze * np.sin(bend)) ** 2)
        return np.arctan(squeeze * np.tan(bend)) + np.pi / 2, weight / len(heading)
