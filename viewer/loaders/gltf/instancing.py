"""EXT_mesh_gpu_instancing: one node that shows its mesh many times."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from viewer.loaders.gltf.accessors import Accessor, Accessors
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.nodes import AT_REST, compose
from viewer.loaders.gltf.records import Invalid, Record, brief

_NAME = "EXT_mesh_gpu_instancing"
_TYPES = {"TRANSLATION": "VEC3", "ROTATION": "VEC4", "SCALE": "VEC3"}
# Matrices at a time: they can be much larger than the vertices that they place.
_BATCH = 1 << 14


@dataclass(frozen=True)
class Copies:
    """A node's instance attributes: at least one, all of one length, and not yet copied from the file."""

    attributes: dict[str, Accessor]

    def __len__(self) -> int:
        return len(next(iter(self.attributes.values())))

    def under(self, parents: np.ndarray) -> Iterator[np.ndarray]:
        """Every copy's matrix after each of `parents`, in batches."""
        total = len(parents) * len(self)
        for start in range(0, total, _BATCH):
            parent, rows = np.divmod(np.arange(start, min(start + _BATCH, total)), len(self))
            parts = [
                self.attributes[name].floats(rows)
                if name in self.attributes
                else np.tile(rest, (len(rows), 1))
                for name, rest in zip(_TYPES, AT_REST.values(), strict=True)
            ]
            yield parents[parent] @ compose(*(part.astype(np.float64) for part in parts))


def read_copies(container: Container, node: Record, accessors: Accessors) -> Copies | None:
    """None if the node shows its mesh once."""
    extension = node.extension(_NAME)
    if extension is None:
        return None
    if "skin" in node:
        container.warn(f"{_NAME} is ignored on a skinned mesh, which its joints place")
        return None
    listed = extension.child("attributes")
    for name in [name for name in listed.fields if name.lstrip("_").upper().startswith("COLOR")][:1]:
        container.warn(f"the instances' own colours ({brief(name)}) are not shown")
    attributes = {name: accessors.get(listed, name, kind) for name, kind in _TYPES.items() if name in listed}
    if len({len(accessor) for accessor in attributes.values()}) > 1:
        counts = ", ".join(f"{name} has {len(accessor):,}" for name, accessor in attributes.items())
        raise Invalid(f"{listed.where} should have one value for each instance, but {counts}")
    # With no data in the file, any number of copies all lie in one place.
    if not any(accessor.stored or accessor.sparse for accessor in attributes.values()):
        return None
    return Copies(attributes)
