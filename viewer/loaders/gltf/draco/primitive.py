"""A primitive whose triangles and attributes come from a Draco stream."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from viewer.loaders.gltf.accessors import Accessor, Accessors
from viewer.loaders.gltf.primitives import Primitive
from viewer.loaders.gltf.records import Invalid, Record

_NAME = "KHR_draco_mesh_compression"


def _is_compressed(record: Record) -> bool:
    """A file may keep plain data as a fallback, and that is quicker to read."""
    if not record.extension(_NAME):
        return False
    attributes = record.child("attributes")
    keys = [(attributes, name) for name in attributes.fields if name in attributes]
    keys += [(record, "indices")] if "indices" in record else []
    return any("bufferView" not in owner.follow(key, "accessors") for owner, key in keys)


class DracoPrimitive(Primitive):
    """The stream's counts overrule the accessors', which some exporters take before encoding."""

    def _count(self) -> None:
        packing = self.record.child("extensions").child(_NAME)
        self._ids = packing.child("attributes")
        self._stream = self._accessors.draco_stream(packing)
        self._declared = len(self._accessors.get(self.attributes, "POSITION", "VEC3"))
        self.mode = "triangles"  # a strip is stored as these too
        self.triangle_count = self._stream.counts.triangles
        most = self._declared
        if "indices" in self.record:
            most = len(self._accessors.get(self.record, "indices", "SCALAR"))
        # Encoding may drop triangles, but adds none. A strip has nearly one for each index.
        if self.triangle_count > most or self._stream.counts.vertices > 3 * most + self._declared:
            raise Invalid(f"the Draco data of {self._stream.where} claims more than {self.record.where} has")

    @cached_property
    def vertex_count(self) -> int:
        return max(min(self._declared, 3 * self.triangle_count), self._stream.counts.vertices)

    def attribute(self, name: str, *types: str) -> Accessor:
        if name not in self._ids:
            return super().attribute(name, *types)
        return self._decoded(name, *types, count=len(self._positions))

    @cached_property
    def _positions(self) -> Accessor:  # type: ignore[override]
        return self._decoded("POSITION", "VEC3", count=None)

    @cached_property
    def _indices(self) -> Accessor:  # type: ignore[override]
        order = np.asarray(self._accessors.draco.mesh(self._stream).triangles, np.uint32).reshape(-1, 1)
        if len(order) != 3 * self.triangle_count or order.max() >= len(self._positions):
            raise Invalid(f"the Draco data of {self._stream.where} is damaged or truncated")
        return Accessor(self._stream.where, order, normalized=False, stored=True, sparse=None)

    def _decoded(self, name: str, *types: str, count: int | None) -> Accessor:
        declared, number = self._accessors.get(self.attributes, name, *types), self._ids.integer(name)
        values = self._accessors.draco.mesh(self._stream).attributes.get(number)
        width, dtype = declared.dense.shape[1], declared.dense.dtype
        if values is None or values.ndim != 2 or values.shape[1] < width or count not in (None, len(values)):
            place = self._ids.place(name)
            raise Invalid(f"{place} is {number}, but the Draco data has no such attribute of {width} numbers")
        if declared.sparse and len(declared) != len(values):
            raise Invalid(f"{declared.where} has {len(declared):,} values for {len(values):,} vertices")
        # DracoPy gives signed integers as floats: as fractions if the stream too calls them normalised,
        # which it does not tell us, and otherwise as whole numbers.
        if not (declared.normalized and values.dtype.kind == "f" and np.abs(values).max(initial=0) < 2):
            values = values.astype(dtype, copy=False)
        return replace(declared, dense=values[:, :width], stored=True)


def read_primitive(record: Record, accessors: Accessors) -> Primitive:
    return (DracoPrimitive if _is_compressed(record) else Primitive)(record, accessors)
