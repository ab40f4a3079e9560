"""What the scene shows, counted against the limits before any vertex is copied."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from viewer import limits
from viewer.loaders.gltf.accessors import Accessors
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.draco.primitive import read_primitive
from viewer.loaders.gltf.instancing import Copies, read_copies
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.primitives import Primitive, Weights
from viewer.loaders.gltf.records import Invalid, Record, brief

_HIDDEN_NAMED = 20


@dataclass
class Shape:
    """A mesh under one skin and one set of morph weights, and the node instances that show it."""

    primitives: list[Primitive]
    weights: Weights
    skin: int | None
    instances: list[int] = field(default_factory=list)
    # Instances of nodes that each show it many times.
    copied: list[tuple[list[int], Copies]] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.instances) + sum(len(places) * len(copies) for places, copies in self.copied)

    def placements(self, hierarchy: Hierarchy) -> Iterator[np.ndarray]:
        """Its `count` matrices into the world, in batches."""
        if self.instances:
            yield hierarchy.matrices[self.instances]
        for places, copies in self.copied:
            yield from copies.under(hierarchy.matrices[places])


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
    _note_hidden(container, hierarchy, shows_any=bool(shapes))
    uses = [(each, shape, count) for shape in shapes for count in [shape.count] for each in shape.primitives]
    # Triangles first: that bounds the indices which are read to count the vertices.
    for primitive, _, count in uses:
        tally.add("triangles", primitive.triangle_count * count, limits.TRIANGLES)
    needed: Counter[int | None] = Counter()
    for primitive, shape, count in uses:
        tally.add("vertices", primitive.drawn_vertices * count, limits.VERTICES)
        morphs = len(shape.weights) if primitive.record.items("targets") else 0
        tally.add("weighted morph targets", morphs, limits.NODE_INSTANCES)
        tally.add("morphed vertices", morphs * primitive.vertex_count, limits.MORPHED_VERTICES)
        needed[primitive.material] += primitive.drawn_bytes * count
    tally.add("materials", len(needed), limits.MATERIALS)
    # One material's mesh at a time is finished, which was measured to take 3/4 of its size again.
    _check_memory(needed.total() + max(needed.values(), default=0) * 3 // 4)
    accessors.draco.start()
    return shapes


def _shapes(container: Container, hierarchy: Hierarchy, accessors: Accessors, tally: _Tally) -> list[Shape]:
    root = container.root
    instances: dict[int, list[int]] = {}
    for instance, index in enumerate(hierarchy.nodes):
        if hierarchy.hidden_by[instance] is None:
            instances.setdefault(index, []).append(instance)
    meshes: dict[int, tuple[list[Primitive], Weights]] = {}
    shapes: dict[tuple[int, Weights | None, int | None], Shape] = {}
    for index, places in instances.items():
        node = root.item("nodes", index)
        if "mesh" not in node:
            continue
        mesh, number = node.follow("mesh", "meshes"), node.index("mesh", "meshes")
        weights = _weights(node) if "weights" in node else None
        skin = node.index("skin", "skins") if "skin" in node else None
        key = (number, weights, skin)
        copies = read_copies(container, node, accessors)
        if key not in shapes or copies is not None:
            tally.add("primitives", len(mesh.items("primitives")), limits.NODE_INSTANCES)
        if key not in shapes:
            if number not in meshes:
                meshes[number] = _drawable(container, mesh, accessors), _weights(mesh)
            primitives, default_weights = meshes[number]
            shapes[key] = Shape(primitives, default_weights if weights is None else weights, skin)
        if copies is None:
            shapes[key].instances += places
        else:
            shapes[key].copied.append((places, copies))
    return list(shapes.values())


def _note_hidden(container: Container, hierarchy: Hierarchy, shows_any: bool) -> None:
    hiding = [node for node in dict.fromkeys(hierarchy.hidden_by) if node is not None]
    if not hiding:
        return
    nodes = [container.root.item("nodes", node) for node in hiding[:_HIDDEN_NAMED]]
    names = ", ".join(f"{n.where} {brief(n.fields['name'])}" if "name" in n else n.where for n in nodes)
    if len(hiding) > len(nodes):
        names += f" and {len(hiding) - len(nodes):,} more"
    if not shows_any:
        raise Invalid(f"has no triangles to show: KHR_node_visibility hides {names}")
    container.log.note(f"{container.path}: hidden by KHR_node_visibility, with all below: {names}")


def _drawable(container: Container, mesh: Record, accessors: Accessors) -> list[Primitive]:
    primitives = [read_primitive(record, accessors) for record in mesh.records("primitives")]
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
