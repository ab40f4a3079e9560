"""The scene's primitives: counted against the limits, then placed, and merged by material."""

from dataclasses import dataclass, field

import numpy as np

from viewer import limits
from viewer.loaders.geometry import finish_mesh
from viewer.loaders.gltf.accessors import Accessors
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.materials import Materials
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.placement import instanced, joint_matrices, skinned
from viewer.loaders.gltf.primitives import Primitive, Vertices
from viewer.loaders.gltf.records import Invalid, Record
from viewer.scene.data import Material, Mesh

_Part = tuple[Vertices, np.ndarray]


@dataclass
class _Shape:
    """A mesh under one skin and one set of morph weights, and the node instances that show it."""

    primitives: list[Primitive]
    weights: tuple[float, ...]
    skin: int | None
    instances: list[int] = field(default_factory=list)


def read_meshes(container: Container) -> list[Mesh | None]:
    root, log, accessors = container.root, container.log, Accessors(container)
    # A file of meshes alone is valid, and there is only one way to show it.
    if not root.items("nodes") and not root.items("scenes"):
        root.fields["nodes"] = [{"mesh": index} for index in range(len(root.items("meshes")))]
    hierarchy = Hierarchy(root)
    shapes = _plan(container, hierarchy, accessors)

    reader, materials = Materials(container), {}
    used = dict.fromkeys(primitive.material for shape in shapes for primitive in shape.primitives)
    for done, index in enumerate(used):
        log.progress("reading textures", 0.1 + 0.5 * done / len(used))
        materials[index] = reader.read(index)

    groups: dict[tuple[Material, frozenset[str]], list[_Part]] = {}
    poses: dict[int | None, np.ndarray | None] = {None: None}
    for done, shape in enumerate(shapes):
        log.progress("placing meshes", 0.6 + 0.2 * done / len(shapes))
        if shape.skin is not None and shape.skin not in poses:
            poses[shape.skin] = joint_matrices(root.item("skins", shape.skin), hierarchy, accessors)
        pose = poses[shape.skin]
        for primitive in shape.primitives:
            material, uv_sets = materials[primitive.material]
            rows, triangles = primitive.topology()
            weights = shape.weights[: len(primitive.record.items("targets"))]
            arrays = primitive.vertices(rows, _uv_sets(container, primitive, material, uv_sets), weights)
            # The joints alone place a skinned mesh: its own node's transform does not count.
            if pose is not None and "JOINTS_0" in primitive.attributes:
                part = skinned(arrays, triangles, primitive, rows, pose)
            else:
                part = instanced(arrays, triangles, hierarchy.matrices[shape.instances])
            groups.setdefault((material, frozenset(arrays)), []).append(part)

    meshes = []
    for done, ((material, _), parts) in enumerate(groups.items()):
        log.progress("merging meshes", 0.8 + 0.2 * done / len(groups))
        arrays, triangles = _merged(parts)
        meshes.append(
            finish_mesh(
                container.path,
                log,
                material,
                arrays["positions"],
                triangles,
                normals=arrays.get("normals"),
                uvs=[arrays[key] for key in ("uv0", "uv1") if key in arrays],
                tangents=arrays.get("tangents"),
                colors=arrays.get("colors"),
            )
        )
    return meshes


def _plan(container: Container, hierarchy: Hierarchy, accessors: Accessors) -> list[_Shape]:
    """What the scene shows, refused here if it is too much: no vertex has been copied yet."""
    root = container.root
    instances: dict[int, list[int]] = {}
    for instance, index in enumerate(hierarchy.nodes):
        instances.setdefault(index, []).append(instance)
    meshes: dict[int, tuple[list[Primitive], int, tuple[float, ...]]] = {}
    shapes: dict[tuple[int, tuple[float, ...] | None, int | None], _Shape] = {}
    triangle_count = part_count = 0
    for index, places in instances.items():
        node = root.item("nodes", index)
        if "mesh" not in node:
            continue
        if node.extension("EXT_mesh_gpu_instancing"):
            container.warn("EXT_mesh_gpu_instancing is not supported; each such mesh is shown once")
        number = node.index("mesh", "meshes")
        if number not in meshes:
            mesh = root.item("meshes", number)
            drawable = _drawable(container, mesh, accessors)
            meshes[number] = drawable, sum(each.triangle_count for each in drawable), _weights(mesh)
        primitives, triangles, default_weights = meshes[number]
        weights = _weights(node) if "weights" in node else None
        skin = node.index("skin", "skins") if "skin" in node else None
        key = (number, weights, skin)
        if key not in shapes:
            shapes[key] = _Shape(primitives, default_weights if weights is None else weights, skin)
            part_count += len(primitives)
        shapes[key].instances += places
        triangle_count += triangles * len(places)
        if triangle_count > limits.TRIANGLES:
            raise Invalid(f"the scene is over the limit of {limits.TRIANGLES:,} triangles")
        if part_count > limits.NODE_INSTANCES:
            raise _too_many_primitives()
    return list(shapes.values())


def _drawable(container: Container, mesh: Record, accessors: Accessors) -> list[Primitive]:
    if len(mesh.items("primitives")) > limits.NODE_INSTANCES:
        raise _too_many_primitives()
    primitives = [Primitive(record, accessors) for record in mesh.records("primitives")]
    for primitive in primitives:
        if primitive.mode in ("points", "lines"):
            container.warn(f"its {primitive.mode} are not shown, only triangles")
        elif not primitive.triangle_count:
            container.warn("primitives with no positions or no whole triangle are left out")
    return [primitive for primitive in primitives if primitive.triangle_count]


def _too_many_primitives() -> Invalid:
    return Invalid(f"the scene is over the limit of {limits.NODE_INSTANCES:,} primitives")


def _weights(record: Record) -> tuple[float, ...]:
    return tuple(record.numbers("weights", [0.0] * len(record.items("weights"))))


def _uv_sets(container: Container, primitive: Primitive, material: Material, wanted: list[int]) -> list[int]:
    """The TEXCOORD_n to read. Where a slot asks for one that the primitive lacks, another stands in."""
    present = [number for number in (*wanted, 0, 1) if f"TEXCOORD_{number}" in primitive.attributes]
    if not present:
        return []
    used = {wanted[slot.uv_set] for slot in material.slots.values()}
    for number in sorted(used.difference(present)):
        container.warn(f"a texture's TEXCOORD_{number} is absent; TEXCOORD_{present[0]} stands in for it")
    sets = wanted if wanted[-1] in used or wanted[-1] in present else wanted[:1]
    return [number if number in present else present[0] for number in sets]


def _merged(parts: list[_Part]) -> _Part:
    """Empties `parts` as it goes, so that the vertices are never held twice over."""
    if len(parts) == 1:
        return parts.pop()
    starts = np.cumsum([0, *(len(arrays["positions"]) for arrays, _ in parts)], dtype=np.uint32)
    triangles = np.concatenate([part[1] + start for part, start in zip(parts, starts[:-1], strict=True)])
    merged = {key: np.concatenate([arrays.pop(key) for arrays, _ in parts]) for key in list(parts[0][0])}
    parts.clear()
    return merged, triangles
