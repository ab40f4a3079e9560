"""One primitive's triangles and vertices, with its morph targets at their default weights."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from viewer.loaders.geometry import renumber
from viewer.loaders.gltf.accessors import Accessor, Accessors
from viewer.loaders.gltf.records import Invalid, Record

_MODES = dict(enumerate(("points", "lines", "lines", "lines", "triangles", "strip", "fan")))
# An accessor with no buffer view costs the file nothing, whatever its count.
_UNSTORED_ROWS = 1 << 20
_EXTRA_BYTES = {"TEXCOORD_1": 8, "TANGENT": 16, "COLOR_0": 16}  # beyond a position, a normal and a UV
_TYPES = {"NORMAL": ["VEC3"], "TEXCOORD_0": ["VEC2"], "TEXCOORD_1": ["VEC2"], "COLOR_0": ["VEC3", "VEC4"]}

Vertices = dict[str, np.ndarray]
Weights = tuple[tuple[int, float], ...]  # the morph targets that have a weight, and that weight


class Primitive:
    """Making one checks its counts, and copies nothing."""

    def __init__(self, record: Record, accessors: Accessors) -> None:
        self.record = record
        self.attributes = record.child("attributes")
        self.mode = record.choice("mode", _MODES, 4)
        self.material = record.index("material", "materials") if "material" in record else None
        self.triangle_count = 0
        self._accessors = accessors
        if self.mode not in ("points", "lines") and "POSITION" in self.attributes:
            self._count()

    def _count(self) -> None:
        record, accessors = self.record, self._accessors
        self._positions = accessors.get(self.attributes, "POSITION", "VEC3")
        self._indices = accessors.get(record, "indices", "SCALAR") if "indices" in record else None
        order = self._positions if self._indices is None else self._indices
        if not order.stored and len(order) > _UNSTORED_ROWS:
            raise Invalid(f"{order.where} claims {len(order):,} values, but has no buffer view")
        for name, types in _TYPES.items():
            if name in self.attributes:
                self.attribute(name, *types)
        self.triangle_count = len(order) // 3 if self.mode == "triangles" else max(len(order) - 2, 0)

    @cached_property
    def vertex_count(self) -> int:
        """The most rows that it can use. Reads the indices, and checks them."""
        count = len(self._positions)
        if self._indices is None:
            return count
        order = self._indices.integers()
        low, high = int(order.min()), int(order.max())
        if high >= count:
            place = self.record.place("indices")
            raise Invalid(f"{place} holds the index {high:,}, but there are {count:,} vertices")
        return min(high - low + 1, len(order))

    @property
    def drawn_vertices(self) -> int:
        """Without normals it is shaded flat, so no vertex is shared."""
        shared = self.vertex_count
        return shared if "NORMAL" in self.attributes else 3 * self.triangle_count

    @property
    def drawn_bytes(self) -> int:
        extras = sum(size for name, size in _EXTRA_BYTES.items() if name in self.attributes)
        return self.drawn_vertices * (32 + extras) + self.triangle_count * 12

    def attribute(self, name: str, *types: str) -> Accessor:
        return self._accessors.get(self.attributes, name, *types, count=len(self._positions))

    def topology(self) -> tuple[np.ndarray | None, np.ndarray]:
        """The accessors' rows that are in use (None for all of them), and triangles that index those."""
        rows, count = None, len(self._positions)
        if self._indices is None:
            order = np.arange(count, dtype=np.uint32)
        else:
            order = self._indices.integers()[:, 0]
            # Primitives often share one large vertex buffer, and each uses a little of it.
            used, order = renumber(order, count)
            rows = None if len(used) == count else used
        return rows, _triangles(order.astype(np.uint32), self.mode)

    def vertices(self, rows: np.ndarray | None, uv_sets: Sequence[int], weights: Weights) -> Vertices:
        wanted = {"positions": ("POSITION", "VEC3"), "colors": ("COLOR_0", "VEC3", "VEC4")}
        # The specification has tangents ignored when there are no normals.
        if "NORMAL" in self.attributes:
            wanted |= {"normals": ("NORMAL", "VEC3"), "tangents": ("TANGENT", "VEC4")}
        wanted |= {f"uv{place}": (f"TEXCOORD_{number}", "VEC2") for place, number in enumerate(uv_sets)}
        known = len(self.record.items("targets"))
        targets = [(self.record.item("targets", at), w) for at, w in weights if at < known] if known else []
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
            arrays[key] = values.clip(0, 1, out=values) if key == "colors" else values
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
