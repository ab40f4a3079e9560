"""An OBJ file's statements as tables. Python sees chunks; only rare statements are read one by one."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from viewer import limits
from viewer.loaders.geometry import as_float32
from viewer.loaders.log import LoadLog
from viewer.loaders.obj.census import check_counts
from viewer.loaders.obj.numbers import Lines, read_corners, read_floats
from viewer.loaders.obj.polypaint import Polypaint
from viewer.loaders.tables import ABSENT, FLAT, UNSTATED, Tables, linear_colors, precise, precise_uvs
from viewer.loaders.text import chunks, fault, quoted, read_text, without_comment

_V, _VT, _VN, _F, _RARE, _PAINT, _SKIPPED = range(7)
_TABLES = ("positions", "uvs", "normals")
_STORED_AS = (precise, precise_uvs, as_float32)
_NOUNS = ("vertex", "texture coordinate", "normal")
_WIDTHS = ((3, 4, 6, 7), (1, 2, 3), (3,))
_FORMS = ("x y z, perhaps with w or r g b", "u v, perhaps with w", "x y z")
_FREE_FORM = {b"curv", b"curv2", b"surf"}
_IGNORED = set(
    b"vp cstype deg bmat step parm trim hole scrv sp end con mg bevel c_interp d_interp lod maplib "
    b"shadow_obj trace_obj ctech stech".split()
)
_MOST_UNKNOWN = 10_000


class Statements(NamedTuple):
    """What an OBJ file says: its geometry, and the materials and MTL files that it names."""

    tables: Tables
    material_names: list[bytes]  # the first, empty, is for faces that name none
    libraries: list[bytes]


def read_statements(path: Path, log: LoadLog) -> Statements:
    reader = _Reader(path, log)
    data = read_text(path)
    check_counts(path, data)
    for chunk, line, fraction in chunks(path, data):
        reader.read(chunk, line)
        log.progress(f"Reading {path.name}", 0.8 * fraction)
    del data  # joining the tables needs the room
    return reader.finish()


class _Reader:
    """Gathers the statements chunk by chunk, carrying the current material and smoothing group over."""

    def __init__(self, path: Path, log: LoadLog) -> None:
        self._path, self._log = path, log
        self._parts: dict[str, list[np.ndarray]] = defaultdict(list)
        self._colors: list[tuple[np.ndarray, np.ndarray]] = []
        self._polypaint = Polypaint(path, log)
        self._counts = [0, 0, 0]
        self._triangles = 0
        self._materials = {b"": 0}
        self._groups = {b"": FLAT, b"off": FLAT, b"0": FLAT, b"null": FLAT}
        self._material, self._group = 0, UNSTATED
        self._libraries: dict[bytes, None] = {}
        # Indices beyond what had been read by then: the table, the index and the line.
        self._ahead: list[tuple[int, int, int]] = []
        self._unknown: list[tuple[int, bytes]] = []
        self._open_line = 0

    def read(self, chunk: bytes, first_line: int) -> None:
        closed = chunk.endswith(b"\n")
        # The padding lets the last line be classified by three bytes, like any other.
        codes = np.frombuffer(bytearray(chunk + (b"  " if closed else b"\n  ")), np.uint8)
        ends = np.flatnonzero(codes == ord("\n")) + 1
        lengths = np.diff(ends, prepend=0)
        starts = ends - lengths
        if not closed:
            self._open_line = first_line + len(ends) - 1
        kinds = _classify(codes, starts)
        rows = [np.flatnonzero(kinds == kind) for kind in (_V, _VT, _VN, _F, _RARE)]
        codes[starts[kinds <= _F]] = ord(" ")
        codes[starts[(kinds == _VT) | (kinds == _VN)] + 1] = ord(" ")

        def lines(kind: int) -> Lines:
            first, last = rows[kind][[0, -1]]
            text = codes[starts[first] : ends[last]]
            if last - first >= len(rows[kind]):
                text = text[np.repeat(kinds[first : last + 1] == kind, lengths[first : last + 1])]
            return Lines(self._path, text.tobytes(), rows[kind] + first_line)

        rare = rows[_RARE]
        states = [(self._material, self._group)]
        for row, start, end in zip(rare.tolist(), starts[rare].tolist(), ends[rare].tolist(), strict=True):
            self._read_rare(chunk[start:end], first_line + row)
            states.append((self._material, self._group))
        before = list(self._counts)
        for row in np.flatnonzero(kinds == _PAINT).tolist():
            self._polypaint.add(chunk[starts[row] : ends[row]], before[_V] + int(rows[_V].searchsorted(row)))
        for kind in (_V, _VT, _VN):
            if len(rows[kind]):
                self._read_vertices(kind, lines(kind))
        if len(rows[_F]):
            defined = [before[kind] + np.searchsorted(rows[kind], rows[_F]) for kind in (_V, _VT, _VN)]
            self._read_faces(lines(_F), defined, np.array(states, np.int32)[np.searchsorted(rare, rows[_F])])

    def finish(self) -> Statements:
        # Faces that outlived a whole table, stripped by some tool, can still be shown.
        stripped = {kind for kind, _, _ in self._ahead if kind != _V and not self._counts[kind]}
        for kind in stripped:
            self._log.warn(f"{self._path}: faces refer to {_NOUNS[kind]}s, but the file has none")
            self._parts[_NOUNS[kind]] = [np.full_like(part, ABSENT) for part in self._parts[_NOUNS[kind]]]
        for kind, index, line in self._ahead:
            if index > self._counts[kind] and kind not in stripped:
                cause = f"{_NOUNS[kind]} {index} is out of range: the file has {self._counts[kind]}"
                raise fault(self._path, line, cause)
        if self._unknown:
            line, keyword = self._unknown[0]
            if not self._triangles or line == self._open_line:
                raise fault(self._path, line, f"{quoted(keyword)} is not an OBJ statement")
            self._log.warn(
                f"{self._path}: line {line}: skipped the unknown statement {quoted(keyword)}"
                + (f", and {len(self._unknown) - 1} more" if len(self._unknown) > 1 else "")
            )
        tables = Tables(
            positions=self._joined("positions", np.float32).reshape(-1, 3),
            uvs=self._joined("uvs", np.float32).reshape(-1, 2),
            normals=self._joined("normals", np.float32).reshape(-1, 3),
            colors=self._vertex_colors(),
            corners=[self._joined(noun) for noun in _NOUNS],
            sizes=self._joined("sizes"),
            materials=self._joined("materials"),
            groups=self._joined("groups"),
        )
        return Statements(tables, list(self._materials), list(self._libraries))

    def _vertex_colors(self) -> np.ndarray | None:
        if not self._colors:
            painted = self._polypaint.colors(self._counts[_V])
            return None if painted is None else linear_colors(painted, 1)
        colors = np.full((self._counts[_V], 3), np.nan, np.float32)
        for vertices, values in self._colors:
            colors[vertices] = values
        return linear_colors(colors)

    def _joined(self, name: str, dtype: type = np.int32) -> np.ndarray:
        return np.concatenate(self._parts.pop(name, [np.empty(0, dtype)]))

    def _read_rare(self, text: bytes, line: int) -> None:
        keyword, _, rest = text.strip().partition(b" ")
        keyword, rest = keyword.lower(), rest.strip()
        if keyword == b"usemtl":
            self._material = self._materials.setdefault(rest, len(self._materials))
            if self._material > limits.MATERIALS:
                raise fault(self._path, line, f"over the limit of {limits.MATERIALS:,} materials")
        elif keyword == b"s":
            self._group = self._groups.setdefault(without_comment(rest).lower(), len(self._groups))
        elif keyword == b"mtllib":
            self._libraries[rest] = None
        elif keyword == b"usemap":
            if without_comment(rest).lower() not in (b"", b"off", b"(null)"):
                self._log.warn(f"{self._path}: left out the textures of 'usemap'; name them in an MTL file")
        elif keyword in _FREE_FORM:
            self._log.warn(f"{self._path}: free-form curves and surfaces are not supported")
        elif keyword not in _IGNORED:
            self._unknown.append((line, keyword))
            # To skip a mistyped vertex would shift every later index.
            if keyword[:1] in b"vf" and not keyword.isalpha():
                raise fault(self._path, line, f"{quoted(keyword)} is not an OBJ statement")
            if len(self._unknown) > _MOST_UNKNOWN:
                line, keyword = self._unknown[0]
                raise fault(self._path, line, f"{quoted(keyword)} is not an OBJ statement")

    def _read_vertices(self, kind: int, lines: Lines) -> None:
        values, counts = read_floats(lines)
        wrong = ~np.isin(counts, _WIDTHS[kind])
        if kind == _VT:
            wrong |= (counts == 1) & (lines.numbers == self._open_line)
        if wrong.any():
            row = wrong.argmax()
            cause = f"a {_NOUNS[kind]} needs {_FORMS[kind]}, but this has {counts[row]} numbers"
            raise lines.fault(row, cause + self._hint(lines.numbers[row]))
        if self._counts[kind] + len(counts) > limits.VERTICES:
            raise lines.fault(-1, f"over the limit of {limits.VERTICES:,} vertices")
        firsts = np.cumsum(counts) - counts
        table = values.take(firsts[:, None] + np.arange(2 if kind == _VT else 3), mode="clip")
        table[counts == 1, 1] = 0
        self._parts[_TABLES[kind]].append(_STORED_AS[kind](table))
        if len(colored := np.flatnonzero(counts >= 6)):
            colors = as_float32(values[firsts[colored, None] + np.arange(3, 6)])
            self._colors.append((self._counts[_V] + colored, colors))
            # Exporters that have no alpha write zero as often as one.
            if not np.isin(values[firsts[counts == 7] + 6], (0, 1, 255)).all():
                self._log.warn(f"{self._path}: left out the alpha of the vertex colours")
        self._counts[kind] += len(counts)

    def _read_faces(self, lines: Lines, defined: list[np.ndarray], states: np.ndarray) -> None:
        """`defined` counts each table's entries above each face; `states` holds its material and group."""
        indices, given, sizes = read_corners(lines)
        if lines.numbers[-1] == self._open_line and (sizes[-1] < 3 or np.diff(given[:, -sizes[-1] :]).any()):
            raise lines.fault(-1, "the face is incomplete" + self._hint(self._open_line))
        whole = sizes >= 3
        self._triangles += int((sizes[whole] - 2).sum())
        if self._triangles > limits.TRIANGLES:
            raise lines.fault(-1, f"over the limit of {limits.TRIANGLES:,} triangles")
        if not whole.all():
            self._log.warn(f"{self._path}: dropped faces that have fewer than three corners")
        face = np.repeat(np.arange(len(sizes)), sizes)
        for kind, noun in enumerate(_NOUNS):
            if given[kind].any():
                resolved = self._resolve(kind, lines, indices[kind], given[kind], defined[kind], face)
            else:
                resolved = np.broadcast_to(np.int32(ABSENT), len(face))
            self._parts[noun].append(resolved if whole.all() else resolved[whole[face]])
        self._parts["sizes"].append(sizes[whole].astype(np.int32))
        self._parts["materials"].append(states[whole, 0])
        self._parts["groups"].append(states[whole, 1])

    def _resolve(
        self,
        kind: int,
        lines: Lines,
        written: np.ndarray,
        given: np.ndarray,
        above: np.ndarray,
        face: np.ndarray,
    ) -> np.ndarray:
        """Indices from 0. A negative one counts back from the entries `above` its face."""
        highest = written.argmax()
        if written[highest] > self._counts[kind]:
            self._ahead.append((kind, int(written[highest]), int(lines.numbers[face[highest]])))
        if written.min() > 0:
            return (written - 1).astype(np.int32, copy=False)
        above = above[face]
        resolved = np.where(written < 0, written + above, written - 1)
        wrong = given & (resolved < 0)
        if kind != _V:
            # Some exporters write 0 for an attribute that the file does not have.
            wrong &= (written != 0) | (above > 0)
        if wrong.any():
            at = wrong.argmax()
            why = f"only {above[at]} come before it" if written[at] else "indices start at 1"
            raise lines.fault(face[at], f"{_NOUNS[kind]} {written[at]} is out of range: {why}")
        return resolved.astype(np.int32)

    def _hint(self, line: int) -> str:
        return "; the file ends here, and seems to be cut short" if line == self._open_line else ""


def _classify(codes: np.ndarray, starts: np.ndarray) -> np.ndarray:
    first, second = codes[starts], codes[starts + 1]
    letter, next_letter = first | 0x20, second | 0x20  # lower case
    one, two = second <= ord(" "), codes[starts + 2] <= ord(" ")
    vertex = letter == ord("v")
    kinds = np.full(len(starts), _RARE, np.uint8)
    kinds[(first == ord("\n")) | (first == ord("#")) | (one & np.isin(letter, list(b"golp")))] = _SKIPPED
    kinds[(first == ord("#")) & (next_letter == ord("m"))] = _PAINT
    kinds[vertex & one] = _V
    kinds[vertex & two & (next_letter == ord("t"))] = _VT
    kinds[vertex & two & (next_letter == ord("n"))] = _VN
    kinds[one & (letter == ord("f"))] = _F
    return kinds
