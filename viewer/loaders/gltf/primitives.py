"""One primitive's triangles and vertices, with its morph targets at their default weights."""

from collections.abc import Sequence

import numpy as np

from viewer.loaders.geometry import renumber
from viewer.loaders.gltf.accessors import Accessor, Accessors
from viewer.loaders.gltf.records import Invalid, Record

_MODES = dict(enumerate(("points", "lines", "lines", "lines", "triangles", "strip", "fan")))
# An accessor with no buffer view costs the file nothing, whatever its count.
_UNSTORED_ROWS = 1 << 20

Vertices = dict[str, np.ndarray]


class Primitive:
    """Making one checks its counts, and copies nothing."""

    def __init__(self, record: Record, accessors: Accessors) -> None:
        self.record = record
        self.attributes = record.child("attributes")
        self.mode = record.choice("mode", _MODES, 4)
        self.material = record.index("material", "materials") if "material" in record else None
        self.triangle_count = 0
        self._accessors = accessors
        if self.mode in ("points", "lines") or "POSITION" not in self.attributes:
            return
        self._positions = accessors.get(self.attributes, "POSITION", "VEC3")
        self._indices = accessors.get(record, "indices", "SCALAR") if "indices" in record else None
        order = self._positions if self._indices is None else self._indices
        if not order.stored and len(order) > _UNSTORED_ROWS:
            raise Invalid(f"{order.where} claims {len(order):,} values, but has no buffer view")
        self.triangle_count = len(order) // 3 if self.mode == "triangles" else max(len(order) - 2, 0)

    def attribute(self, name: str, *types: str) -> Accessor:
        return self._accessors.get(self.attributes, name, *types, count=len(self._positions))

    def topology(self) -> tuple[np.ndarray | None, np.ndarray]:
        """The accessors' rows that are in use (None for all of them), and triangles that index those."""
        rows, count = None, len(self._positions)
        if self._indices is None:
            order = np.arange(count, dtype=np.uint32)
        else:
            order = self._indices.integers()[:, 0]
            if order.max() >= count:
                place = self.record.place("indices")
                raise Invalid(f"{place} holds the index {order.max():,}, but there are {count:,} vertices")
            # Primitives often share one large vertex buffer, and each uses a little of it.
            used, order = renumber(order, count)
            rows = None if len(used) == count else used
        return rows, _triangles(order.astype(np.uint32), self.mode)

    def vertices(self, rows: np.ndarray | None, uv_sets: Sequence[int], weights: Sequence[float]) -> Vertices:
        wanted = {"positions": ("POSITION", "VEC3"), "colors": ("COLOR_0", "VEC3", "VEC4")}
        # The specification has tangents ignored when there are no normals.
        if "NORMAL" in self.attributes:
            wanted |= {"normals": ("NORMAL", "VEC3"), "tangents": ("TANGENT", "VEC4")}
        wanted |= {f"uv{place}": (f"TEXCOORD_{number}", "VEC2") for place, number in enumerate(uv_sets)}
        targets = [(self.record.item("targets", at), weight) for at, weight in enumerate(weights) if weight]
        arrays = {}
        for key, (name, *types) in wanted.items():
            if name not in self.attributes:
                continue
            values = self.attribute(name, *types).floats(rows, unit_range=key == "colors")
            if key == "colors" and values.shape[1] == 3:
                values = np.pad(values, ((0, 0), (0, 1)), constant_values=1)
            for target, weight in targets:
                if name in target:
                    shapes = ["VEC3"] if key == "tangents" else types
                    moves = self._accessors.get(target, name, *shapes, count=len(self._positions))
                    values[:, : moves.dense.shape[1]] += weight * moves.floats(rows)
            arrays[key] = values
        return arrays


def _triangles(order: np.ndarray, mode: str) -> np.ndarray:
    if mode == "triangles":
        return order[: len(order) // 3 * 3].reshape(-1, 3)
    if mode == "fan":
        return np.column_stack([order[1:-1], order[2:], np.full_like(order[2:], order[0])])
    triangles = np.column_stack([order[:-2], order[1:-1], order[2:]])
    triangles[1::2] = triangles[1::2, [0, 2, 1]]
    # A repeated index is how strips are joined, not a fault to warn of.
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
