"""An ASCII PLY body, one row a line. Short and missing rows are refused."""

import re
from collections.abc import Container
from pathlib import Path

import numpy as np

from viewer.loaders.geometry import as_float32, check_triangles
from viewer.loaders.log import LoadLog
from viewer.loaders.obj.numbers import Lines, read_floats
from viewer.loaders.ply.header import Column, Columns, Element, Header, cut_short
from viewer.loaders.text import chunks, fault, quoted, read_text

_COORDINATE = re.compile("[xyz]|(?:texture_)?[stuv]|texcoord")


def read_ascii(path: Path, log: LoadLog, header: Header, wanted: Container[str]) -> dict[str, Columns]:
    data = read_text(path)
    waiting = [element for element in header.elements.values() if element.count]
    room = max(data.count(b"\n", header.size), data.count(b"\r", header.size)) + 1
    for element in waiting:
        # Line ends of both kinds make this count too low; the reading below then decides.
        if (room := room - element.count) < 0 and b"\r" not in data:
            raise cut_short(path, element)

    parts: dict[str, list[Columns]] = {element.name: [] for element in waiting if element.name in wanted}
    done = triangles = 0
    for chunk, line, fraction in chunks(path, data, header.size, header.lines + 1):
        numbers = line + np.arange(chunk.count(b"\n") + 1)
        values, counts = read_floats(Lines(path, b" " + chunk + b"\n", numbers))
        numbers, counts = numbers[counts > 0], counts[counts > 0]
        while len(counts):
            if not waiting:
                raise fault(path, numbers[0], "the file holds more rows than its header describes")
            element = waiting[0]
            rows = min(element.count - done, len(counts))
            columns = _split(path, element, values, counts[:rows], numbers)
            for name, column in columns.items():
                if element.name == "face" and name.startswith("vertex_ind"):
                    check_triangles(path, triangles := triangles + len(column.values) - 2 * rows)
            parts.get(element.name, []).append(columns)
            values, counts, numbers = values[counts[:rows].sum() :], counts[rows:], numbers[rows:]
            if (done := done + rows) == element.count:
                waiting, done = waiting[1:], 0
        log.progress(f"Reading {path.name}", 0.8 * fraction)
    if waiting:
        raise cut_short(path, waiting[0])
    body: dict[str, Columns] = {name: {} for name in parts}
    for name, blocks in parts.items():
        for key in header.elements[name].properties:
            if all(key in block for block in blocks):
                body[name][key] = _joined([block[key] for block in blocks])
            elif not header.textures:
                log.warn(f"{path}: skipped the faces' colours, which are not written as the header has them")
    return body


def _joined(columns: list[Column]) -> Column:
    lengths = [column.lengths for column in columns if column.lengths is not None]
    return Column(np.concatenate([c.values for c in columns]), np.concatenate(lengths) if lengths else None)


def _split(
    path: Path, element: Element, values: np.ndarray, counts: np.ndarray, lines: np.ndarray
) -> Columns:
    ends = np.cumsum(counts)
    at = ends - counts

    def require(fits: np.ndarray) -> None:
        if not fits.all():
            row, name = fits.argmin(), quoted(element.name.encode())
            raise fault(
                path, lines[row], f"these {counts[row]} numbers are not a {name} as the header has it"
            )

    columns = {}
    for name, each in element.properties.items():
        require(at < ends)
        taken, lengths, at = values[at], None, at + 1
        if each.length is not None:
            require((taken >= 0) & (taken <= ends - at) & (taken == np.floor(taken)))
            lengths = taken.astype(np.int32)
            taken = values[np.repeat(at - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())]
            at += lengths
        # Indices and doubles need more digits than a float32 has, and so may coordinates of any type.
        narrow = (each.dtype.itemsize < 4 or each.dtype == np.float32) and not _COORDINATE.fullmatch(name)
        columns[name] = Column(as_float32(taken) if narrow else taken, lengths)
    if element.name == "face" and "red" in columns and (at < ends).any():
        # MeshLab declares a colour for the face, and then writes a list of them for its corners.
        del columns["red"]
    else:
        require(at == ends)
    return columns
