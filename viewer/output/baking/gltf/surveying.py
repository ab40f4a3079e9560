"""Loading a document: as the viewer shows it, or with every use of its materials."""

import re

import numpy as np

from viewer.loaders.geometry import finish_model
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.meshes import read_meshes
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.records import Record
from viewer.output.baking.gltf.document import Json, objects
from viewer.scene.scene import Scene


def shown_scene(container: Container) -> Scene:
    with np.errstate(all="ignore"):
        model = finish_model(container.path, read_meshes(container), container.log)
    return Scene(container.path.name, model)


def _variants(primitive: Record) -> list[int]:
    extension = primitive.extension("KHR_materials_variants")
    return (
        [each.index("material", "materials") for each in extension.records("mappings")] if extension else []
    )


def whole_scene(container: Container) -> Scene:
    """With hidden nodes, other scenes and variants. Alters the container, to name materials by index."""
    root, fields = container.root, container.root.fields
    for index, material in enumerate(root.records("materials")):
        material.fields["name"] = str(index)
    hierarchy = Hierarchy(root)
    nodes = zip(hierarchy.nodes, hierarchy.hidden_by, strict=True)
    shown = {root.item("nodes", node).fields.get("mesh") for node, hider in nodes if hider is None}
    added = [index for index in range(len(root.items("meshes"))) if index not in shown]
    for mesh in root.records("meshes"):
        others = [p.fields | {"material": m} for p in mesh.records("primitives") for m in _variants(p)]
        if others:
            added.append(len(fields["meshes"]))
            fields["meshes"].append({"primitives": others})
    first = len(root.items("nodes"))
    fields["nodes"] = root.items("nodes") + [{"mesh": index} for index in added]
    if root.items("scenes"):
        scene = root.item("scenes", root.integer("scene", 0))
        scene.fields["nodes"] = [*scene.items("nodes"), *range(first, first + len(added))]
    return shown_scene(container)


def _animated_materials(root: Json) -> set[int]:
    pointers = (str(each.get("pointer")) for _, each in objects(root.get("animations")))
    return {int(found[1]) for each in pointers if (found := re.match(r"/materials/(\d{1,9})/", each))}


def roaming_materials(root: Json) -> set[int]:
    """Those that may read texels which no triangle covers at rest."""
    found = _animated_materials(root)
    for mesh in Record(root, "").records("meshes"):
        for primitive in mesh.records("primitives"):
            moved = (name for target in primitive.records("targets") for name in target.fields)
            if primitive.integer("mode", 4) < 4 or any(name.startswith("TEXCOORD") for name in moved):
                found |= {primitive.integer("material")} if "material" in primitive else set()
                found.update(_variants(primitive))
    return found
