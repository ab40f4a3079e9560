"""The scene's primitives, placed and then merged by material."""

import numpy as np

from viewer.loaders.geometry import finish_mesh
from viewer.loaders.gltf.accessors import Accessors
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.materials import Materials
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.omissions import note_omissions
from viewer.loaders.gltf.placement import instanced, joint_matrices, skinned
from viewer.loaders.gltf.plan import plan
from viewer.loaders.gltf.primitives import Primitive, Vertices
from viewer.scene.material import Material
from viewer.scene.model import Mesh

_Part = tuple[Vertices, np.ndarray]


def read_meshes(container: Container) -> list[Mesh | None]:
    root, log, accessors = container.root, container.log, Accessors(container)
    note_omissions(container)
    # A file of meshes alone is valid, and there is only one way to show it.
    if not root.items("nodes") and not root.items("scenes"):
        root.fields["nodes"] = [{"mesh": index} for index in range(len(root.items("meshes")))]
    hierarchy = Hierarchy(root)
    shapes = plan(container, hierarchy, accessors)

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
            present = _uv_sets(container, primitive, material, uv_sets)
            arrays = primitive.vertices(rows, present, shape.weights)
            # The joints alone place a skinned mesh: its own node's transform does not count.
            if pose is not None and "JOINTS_0" in primitive.attributes:
                placed = [skinned(arrays, triangles, primitive, rows, pose)]
            else:
                placed = [instanced(arrays, triangles, batch) for batch in shape.placements(hierarchy)]
            groups.setdefault((material, frozenset(arrays)), []).extend(placed)
            del placed  # or the last one would outlive its merging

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
