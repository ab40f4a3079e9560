"""STL: one flat-shaded mesh. Stored normals are often zero or stale, so the winding decides."""

import re
from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.files import check_file, read_bytes, without_wide_encoding
from viewer.loaders.geometry import finish_mesh, finish_model
from viewer.loaders.log import LoadLog
from viewer.loaders.obj.numbers import Lines, read_floats
from viewer.loaders.tables import linear_colors, plain_material, precise
from viewer.loaders.text import chunks, fault, quoted, read_text
from viewer.scene.model import Model

_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_HEADER, _FACET = 84, _RECORD.itemsize
_NAMES = re.compile(rb"\n(?:end ?)?solid[^\n]*")
_ENDING = re.compile(rb"end ?solid[^\r\n]*+(?!.*(?:solid|facet))", re.I | re.DOTALL)
_VERTEX = re.compile(rb"\nvertex( [^\n]*)")
_UNKNOWN = re.compile(rb"\n(?!vertex |facet|outer|end ?loop|end ?facet|color|#|\n|\Z)([^\n]*)")


def load_stl(path: Path, log: LoadLog) -> Model:
    log.files.add(path)
    head, size = read_bytes(path, first=512), check_file(path)
    text = without_wide_encoding(head).lstrip().lower()
    claimed = int.from_bytes(head[80:_HEADER], "little")
    # Binary files may begin with 'solid' too.
    if text.startswith(b"solid") and b"\0" not in text[:-1] and size != _HEADER + _FACET * claimed:
        positions, colors = _read_ascii(path, log), None
    else:
        positions, colors = _read_binary(path, log, head, size, claimed)
    log.progress(f"Building {path.name}", 0.8)
    material = plain_material(colored=colors is not None)
    corners = np.arange(len(positions), dtype=np.int32)
    return finish_model(path, [finish_mesh(path, log, material, positions, corners, colors=colors)], log)


def _check_facets(path: Path, count: int) -> None:
    most = min(limits.TRIANGLES, limits.VERTICES // 3)  # flat triangles share no vertices
    if count > most:
        raise InputError(f"{path}: over the limit of {most:,} triangles for STL")


def _read_binary(
    path: Path, log: LoadLog, head: bytes, size: int, claimed: int
) -> tuple[np.ndarray, np.ndarray | None]:
    held, spare = divmod(size - _HEADER, _FACET)
    if held < 0 or (claimed > held and b"\0" not in head):
        raise InputError(f"{path}: not an STL file: neither binary, nor text that begins with 'solid'")
    if claimed > held:
        cause = f"the header promises {claimed:,} triangles, but the file holds {held:,}"
        raise InputError(f"{path}: {cause}; it seems to be cut short")
    # Exporters that stream their output leave the count at zero.
    count = claimed or (0 if spare else held)
    _check_facets(path, count)
    if not count:
        return np.empty((0, 3), np.float32), None
    if held > count:
        log.warn(f"{path}: skipped what follows the {count:,} triangles that the header promises")

    log.progress(f"Reading {path.name}", 0.1)
    data = read_bytes(path, first=_HEADER + _FACET * count)
    if len(data) < _HEADER + _FACET * count:
        raise InputError(f"{path}: the file changed while it was read")
    facets = np.frombuffer(data, _RECORD, count, _HEADER)
    return facets["corners"].astype(np.float32).reshape(-1, 3), _colors(head[:80], facets["spare"])


def _colors(title: bytes, words: np.ndarray) -> np.ndarray | None:
    """Five bits a channel in each facet's spare word, by either of two conventions."""
    channels = (words[:, None] >> np.array([0, 5, 10], np.uint16) & 31) / np.float32(31)
    flagged = words[:, None] >= 0x8000
    if overall := re.search(rb"COLOR=(...)", title, re.DOTALL):  # Materialise: flagged facets take this one
        # Some exporters name a colour and leave every word at zero, which does not mean black.
        written = np.where(
            flagged | (not words.any()), np.frombuffer(overall[1], np.uint8) / np.float32(255), channels
        )
    elif flagged.any():  # VisCAM: flagged facets have their own, blue first
        written = np.where(flagged, channels[:, ::-1], 1)
    else:
        return None
    return np.repeat(linear_colors(written, 1), 3, axis=0)


def _read_ascii(path: Path, log: LoadLog) -> np.ndarray:
    data = read_text(path)
    if not _ENDING.search(data[-4096:]):
        raise InputError(f"{path}: does not end with 'endsolid'; it seems to be cut short")
    parts, vertices, facets = [np.empty(0, np.float32)], 0, 0
    for chunk, line, fraction in chunks(path, data):
        # With a line feed in front, a line's number is that of the line feed before it.
        text = _NAMES.sub(b"\n", b"\n" + chunk.lower())
        if unknown := _UNKNOWN.search(text):
            cause = f"{quoted(unknown[1])} is not an STL statement"
            raise fault(path, line + text.count(b"\n", 0, unknown.start()), cause)
        codes = np.frombuffer(text + b"\n    ", np.uint8)
        feeds = np.flatnonzero(codes[: len(text)] == ord("\n"))
        is_vertex = codes[feeds + 1] == ord("v")
        closers = (codes[feeds + 1] == ord("e")) & (
            (codes[feeds + 4] == ord("f")) | (codes[feeds + 5] == ord("f"))
        )
        seen = vertices + np.cumsum(is_vertex)[closers]
        if (wrong := seen != 3 * (facets + 1 + np.arange(len(seen)))).any():
            raise fault(path, line + np.flatnonzero(closers)[wrong.argmax()], "a facet needs three vertices")
        if is_vertex.any():
            lines = Lines(path, b"\n".join([*_VERTEX.findall(text), b""]), line + np.flatnonzero(is_vertex))
            values, counts = read_floats(lines)
            if (counts != 3).any():
                raise lines.fault((counts != 3).argmax(), "a vertex needs x y z")
            parts.append(precise(values))
        vertices, facets = vertices + int(is_vertex.sum()), facets + len(seen)
        _check_facets(path, facets)
        log.progress(f"Reading {path.name}", 0.8 * fraction)
    if vertices != 3 * facets:
        raise InputError(f"{path}: the last facet has no 'endfacet'; the file seems to be cut short")
    return np.concatenate(parts).reshape(-1, 3)
