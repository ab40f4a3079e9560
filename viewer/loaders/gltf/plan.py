"""What the scene shows, counted against the limits before any vertex is copied."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from viewer import limits
from viewer.loaders.gltf.accessors import Accessors
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.primitives import Primitive, Weights
from viewer.loaders.gltf.records import Invalid, Record


@dataclass
class Shape:
    """A mesh under one skin and one set of morph weights, and the node instances that show it."""

    primitives: list[Primitive]
    weights: Weights
    skin: int | None
    instances: list[int] = field(default_factory=list)


class _Tally:
    """Running totals for the whole scene, which refuse it as soon as one passes its limit."""

    def __init__(self) -> None:
        self._totals: Counter[str] = Counter()

    def add(self, what: str, count: int, limit: int) -> None:
        self._totals[what] += count
        if self._totals[what] > limit:
            raise Invalid(f"the scene is over the limit of {limit:,} {what}")


def plan(container: Container, hierarchy: Hierarchy, accessors: Accessors) -> list[Shape]:
    tally = _Tally()
    shapes = _shapes(container, hierarchy, accessors, tally)
    uses = [(primitive, shape) for shape in shapes for primitive in shape.primitives]
    # Triangles first: that bounds the indices which are read to count the vertices.
    for primitive, shape in uses:
        tally.add("triangles", primitive.triangle_count * len(shape.instances), limits.TRIANGLES)
    needed: Counter[int | None] = Counter()
    for primitive, shape in uses:
        tally.add("vertices", primitive.drawn_vertices * len(shape.instances), limits.VERTICES)
        morphs = len(shape.weights) if primitive.record.items("targets") else 0
        tally.add("weighted morph targets", morphs, limits.NODE_INSTANCES)
        tally.add("morphed vertices", morphs * primitive.vertex_count, limits.MORPHED_VERTICES)
        needed[primitive.material] += primitive.drawn_bytes * len(shape.instances)
    tally.add("materials", len(needed), limits.MATERIALS)
    # One material's mesh at a time is finished, which was measured to take 3/4 of its size again.
    _check_memory(needed.total() + max(needed.values(), default=0) * 3 // 4)
    return shapes


def _shapes(container: Container, hierarchy: Hierarchy, accessors: Accessors, tally: _Tally) -> list[Shape]:
    root = container.root
    instances: dict[int, list[int]] = {}
    for instance, index in enumerate(hierarchy.nodes):
        instances.setdefault(index, []).append(instance)
    meshes: dict[int, tuple[list[Primitive], Weights]] = {}
    shapes: dict[tuple[int, Weights | None, int | None], Shape] = {}
    for index, places in instances.items():
        node = root.item("nodes", index)
        if "mesh" not in node:
            continue
        if node.extension("EXT_mesh_gpu_instancing"):
            container.warn("EXT_mesh_gpu_instancing is not supported; each such mesh is shown once")
        mesh, number = node.follow("mesh", "meshes"), node.index("mesh", "meshes")
        weights = _weights(node) if "weights" in node else None
        skin = node.index("skin", "skins") if "skin" in node else None
        key = (number, weights, skin)
        if key not in shapes:
            tally.add("primitives", len(mesh.items("primitives")), limits.NODE_INSTANCES)
            if number not in meshes:
                meshes[number] = _drawable(container, mesh, accessors), _weights(mesh)
            primitives, default_weights = meshes[number]
            shapes[key] = Shape(primitives, default_weights if weights is None else weights, skin)
        shapes[key].instances += places
    return list(shapes.values())


def _drawable(container: Container, mesh: Record, accessors: Accessors) -> list[Primitive]:
    primitives = [Primitive(record, accessors) for record in mesh.records("primitives")]
    for primitive in primitives:
        if primitive.mode in ("points", "lines"):
            container.warn(f"its {primitive.mode} are not shown, only triangles")
        elif not primitive.triangle_count:
            container.warn("primitives with no positions or no whole triangle are left out")
    return [primitive for primitive in primitives if primitive.triangle_count]


def _weights(record: Record) -> Weights:
    weights = record.numbers("weights", [0.0] * len(record.items("weights")))
    return tuple((target, weight) for target, weight in enumerate(weights) if weight)


def _check_memory(size: int) -> None:
    """Pages that are asked for and never touched cost nothing, so a shortage shows before the work."""
    try:
        np.empty(size, np.uint8)
    except MemoryError:
        raise Invalid(f"not enough memory: its meshes need about {size >> 20:,} MiB") from None
