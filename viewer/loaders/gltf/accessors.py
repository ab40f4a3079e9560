"""Accessors as NumPy arrays: strided, sparse and normalised."""

from dataclasses import dataclass

import numpy as np

from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.draco.streams import DracoStreams, Stream
from viewer.loaders.gltf.records import Invalid, Record

_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_UNSIGNED = {code: name for code, name in _COMPONENTS.items() if "u" in name}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}


@dataclass(frozen=True)
class Accessor:
    """Checked against its buffer, but not yet copied out of it."""

    where: str
    dense: np.ndarray  # count x width, a view of the buffer
    normalized: bool
    stored: bool  # False if the dense part is zeros that take no room in the file
    sparse: tuple[np.ndarray, np.ndarray] | None  # increasing rows, and their values

    def __len__(self) -> int:
        return len(self.dense)

    def raw(self, rows: np.ndarray | None = None) -> np.ndarray:
        values = self.dense if rows is None else self.dense[rows]
        if self.sparse is None:
            return values
        at, replacements = self.sparse
        if rows is None:
            values = values.copy()
            values[at] = replacements
        else:
            places = np.searchsorted(at, rows).clip(max=len(at) - 1)
            hit = at[places] == rows
            values[hit] = replacements[places[hit]]
        return values

    def floats(self, rows: np.ndarray | None = None, *, unit_range: bool = False) -> np.ndarray:
        """`unit_range` is for colours and weights, whose integers can mean nothing but fractions."""
        values = self.raw(rows).astype(np.float32)
        if (self.normalized or unit_range) and self.dense.dtype.kind != "f":
            values /= np.iinfo(self.dense.dtype).max
            np.maximum(values, -1, out=values)
        return values

    def integers(self, rows: np.ndarray | None = None) -> np.ndarray:
        if self.dense.dtype.kind != "u":
            raise Invalid(f"{self.where} holds indices, so its componentType should be unsigned")
        return self.raw(rows)


class Accessors:
    """Finds a file's typed arrays, checking each once however many primitives use it."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self._checked: dict[str, Accessor] = {}
        self.draco = DracoStreams()

    def draco_stream(self, packing: Record) -> Stream:
        container, view = self._container, packing.follow("bufferView", "bufferViews")
        container.log.note(f"{container.path}: its meshes are compressed with Draco")
        return self.draco.add(view.where, container.view_bytes(view))

    def get(self, owner: Record, key: str, *types: str, count: int | None = None) -> Accessor:
        """The accessor that `owner[key]` names, which must be of one of `types` and have `count` rows."""
        record = owner.follow(key, "accessors")
        width = record.choice("type", {name: _WIDTHS[name] for name in types})
        if count is not None and record.integer("count") != count:
            raise Invalid(f"{owner.place(key)} has {record.integer('count'):,} values for {count:,} vertices")
        if record.where not in self._checked:
            self._checked[record.where] = self._check(record, width)
        return self._checked[record.where]

    def _check(self, record: Record, width: int) -> Accessor:
        dtype, count = np.dtype(record.choice("componentType", _COMPONENTS)), record.integer("count")
        if "bufferView" in record:
            dense = self._view(record, dtype, count, width)
        else:
            dense = np.broadcast_to(np.zeros(width, dtype), (count, width))
        sparse = self._sparse(record.child("sparse"), dense) if "sparse" in record else None
        return Accessor(record.where, dense, record.flag("normalized"), "bufferView" in record, sparse)

    def _sparse(self, record: Record, dense: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        count, indices = record.integer("count", least=1), record.child("indices")
        at = self._view(indices, np.dtype(indices.choice("componentType", _UNSIGNED)), count, 1)[:, 0]
        if at[-1] >= len(dense) or (at[1:] <= at[:-1]).any():
            raise Invalid(f"{indices.where} should increase, and stay below {len(dense):,}")
        return at, self._view(record.child("values"), dense.dtype, count, dense.shape[1])

    def _view(self, record: Record, dtype: np.dtype, count: int, width: int) -> np.ndarray:
        view = record.follow("bufferView", "bufferViews")
        data, start = self._container.view_bytes(view), record.integer("byteOffset", 0)
        size = width * dtype.itemsize
        stride = view.integer("byteStride", 0) or size
        if stride < size:
            raise Invalid(f"{view.place('byteStride')} is {stride}, but {record.where} needs {size}")
        end = start + (stride * (count - 1) + size if count else 0)
        if end > len(data):
            raise Invalid(
                f"{record.where} needs {end:,} bytes for {count:,} values, but {view.where} has {len(data):,}"
            )
        return np.ndarray((count, width), dtype, data, start, (stride, dtype.itemsize))
