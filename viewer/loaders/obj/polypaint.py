"""ZBrush's vertex colours: '#MRGB' comments that hold a mask, red, green and blue in hexadecimal."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from viewer.loaders.log import LoadLog

_LINE = re.compile(rb"#MRGB +([0-9a-f]\S*+(?: +[0-9a-f]{8}\S*+)*) *\n?", re.I)


class Polypaint:
    """Gathers the comments. Those with no vertex between them are a block, for the vertices just above."""

    def __init__(self, path: Path, log: LoadLog) -> None:
        self._path, self._log = path, log
        self._blocks: dict[int, list[bytes]] = defaultdict(list)

    def add(self, text: bytes, vertices_above: int) -> None:
        if line := _LINE.fullmatch(text):
            self._blocks[vertices_above].append(line[1].replace(b" ", b""))

    def colors(self, count: int) -> np.ndarray | None:
        """sRGB from 0 to 1 for each of the file's `count` vertices; NaN where there is none."""
        if not self._blocks:
            return None
        try:
            blocks = {end: _decoded(b"".join(lines)) for end, lines in self._blocks.items()}
        except ValueError:
            self._log.warn(f"{self._path}: left out the #MRGB colours, which are not 8 hex digits each")
            return None
        painted = sum(map(len, blocks.values()))
        if painted == count:
            return np.concatenate(list(blocks.values()))
        cause = f"{self._path}: has {painted:,} #MRGB colours for {count:,} vertices"
        colors, start = np.full((count, 3), np.nan, np.float32), 0
        for end, block in blocks.items():
            if len(block) > end - start:
                self._log.warn(f"{cause}; they are left out")
                return None
            colors[end - len(block) : end], start = block, end
        self._log.warn(f"{cause}; each block paints the vertices just above it")
        return colors


def _decoded(digits: bytes) -> np.ndarray:
    return np.frombuffer(bytes.fromhex(digits.decode()), np.uint8).reshape(-1, 4)[:, 1:] / np.float32(255)
