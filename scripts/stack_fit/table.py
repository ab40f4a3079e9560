"""Patterns packed into the GLSL table that `shaders/filters/stack.glsl` includes."""

from collections.abc import Sequence
from textwrap import fill

import numpy as np

from scripts.stack_fit.search import HIGHEST, LOWEST, Pattern
from viewer.images.stack_blurs import LAYERS


def packed(pattern: Pattern) -> list[int]:
    """Two words a pair, one for each end of the row: 10 bits each of x, y and root, and 2 of the layer."""
    taps = pattern.taps.copy()
    taps[:, 2] /= taps[:, 2].max()
    codes = np.rint((taps - LOWEST[:, None]) / (HIGHEST - LOWEST)[:, None] * 1000).astype(np.int64)
    slices = np.array(pattern.slices)
    words = codes[:, 0] | codes[:, 1] << 10 | codes[:, 2] << 20 | slices % LAYERS << 30
    return words.T.ravel().tolist() + [0, 0] * (len(slices) % 2)


def table_text(aim: str, patterns: Sequence[Pattern]) -> str:
    """The cells come row by row."""
    cells, entries = [], []
    for pattern in patterns:
        cells.append(str(len(entries) << 8 | pattern.slices[0] // LAYERS << 5 | len(pattern.slices)))
        words = [f"0x{word:08x}u" for word in packed(pattern)]
        entries += [f"uvec4({', '.join(words[at : at + 4])})" for at in range(0, len(words), 4)]
    name, indent = aim.upper(), " " * 4
    lines = (", ".join(entries[at : at + 2]) for at in range(0, len(entries), 2))
    return (
        f"// Written by scripts/fit_stack.py.\n"
        "// A cell is 256 times its first entry, 32 times its level, and its pairs.\n"
        f"const int {name}_CELLS[{len(cells)}] = int[](\n"
        f"{fill(', '.join(cells), 110, initial_indent=indent, subsequent_indent=indent)}\n);\n"
        f"const uvec4 {name}_PAIRS[{len(entries)}] = uvec4[](\n{indent}"
        + f",\n{indent}".join(lines)
        + "\n);\n"
    )
