"""A quick count of a very large OBJ file, so that one over the limits is refused before it is parsed."""

from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.geometry import check_triangles

_BLOCK = 1 << 19
_SHORTEST_LINE = len("f 1 2 3\n")


def check_counts(path: Path, data: bytes) -> None:
    """Never counts too many. Unusual lines are left for the reader, which keeps the exact count."""
    if len(data) < _SHORTEST_LINE * limits.TRIANGLES:
        return
    if data.count(b"\nv ") + data.startswith(b"v ") > limits.VERTICES:
        raise InputError(f"{path}: over the limit of {limits.VERTICES:,} vertices")
    triangles = 0
    for start in range(0, len(data), _BLOCK):
        # Whole lines: each belongs to the block that holds the line feed before it.
        end = min(start + _BLOCK, len(data) - 1)
        first, last = data.find(b"\nf ", start, end + 2), data.find(b"\n", end, end + _BLOCK)
        if first < 0 or last < 0:
            continue
        block = data[first : last + 1]
        if b"#" in block or b"\\" in block or block.count(b"\r") > block.count(b"\n"):
            continue
        codes = np.frombuffer(block, np.uint8)
        feeds, ink = np.flatnonzero(codes == ord("\n"))[:-1], codes > ord(" ")
        words = np.add.reduceat(ink[1:] > ink[:-1], feeds, dtype=np.int32)
        triangles += int(np.maximum(words[codes[feeds + 1] == ord("f")] - 3, 0).sum())
        check_triangles(path, triangles)
