"""What a source holds and what was left out of it, for `info SOURCE` and the panel. Needs no OpenGL."""

from dataclasses import dataclass

from viewer.images.image import Image
from viewer.images.mips import level_sizes
from viewer.images.normals import normal_encoding
from viewer.loaders.builtin import builtin_scenes
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.scene.material import Material
from viewer.scene.model import Mesh
from viewer.scene.scene import Scene
from viewer.scene.tiles import TileSet

_CHANNELS = ("grey", "grey and alpha", "RGB", "RGBA")


@dataclass(frozen=True)
class MeshEntry:
    material: str
    triangles: int
    vertices: int
    uv_sets: int  # 0 if the file gives none
    vertex_colors: bool


@dataclass(frozen=True)
class MaterialEntry:
    name: str
    color: tuple[float, ...]
    roughness: float
    metalness: float
    specular: float
    emission: tuple[float, ...]
    alpha_mode: str
    alpha_cutoff: float | None
    double_sided: bool
    unlit: bool
    textures: dict[str, str | None]  # by use; None where the placeholder stands in


@dataclass(frozen=True)
class TextureEntry:
    name: str
    size: tuple[int, int]
    format: str
    channels: str
    type: str
    premultiplied: bool
    uses: list[str]
    levels: str  # "stored" or "generated"
    level_count: int
    normals: str | None  # how it was read, if as a normal map


@dataclass(frozen=True)
class Contents:
    """An image has one texture, and no meshes, materials or bounds."""

    name: str
    triangles: int
    vertices: int
    bounds: list[list[float]] | None  # the lowest and the highest corner, in the file's coordinates
    meshes: list[MeshEntry]
    materials: list[MaterialEntry]
    textures: list[TextureEntry]
    warnings: list[str]
    notes: list[str]


def _maps(material: Material) -> dict[str, Image]:
    maps = {
        "base-color" if role == "base" else str(role): slot.image for role, slot in material.slots.items()
    }
    return maps | ({"solid": material.solid.image} if material.solid else {})


def _mesh(mesh: Mesh) -> MeshEntry:
    uv_sets = 0 if mesh.projected == 1 else len(mesh.uvs)
    return MeshEntry(
        mesh.material.name, len(mesh.triangles), len(mesh.positions), uv_sets, mesh.colors is not None
    )


def _material(material: Material) -> MaterialEntry:
    return MaterialEntry(
        name=material.name,
        color=tuple(map(float, material.color)),
        roughness=float(material.roughness),
        metalness=float(material.metalness),
        specular=float(material.specular),
        emission=tuple(map(float, material.emission)),
        alpha_mode=material.alpha_mode,
        alpha_cutoff=float(material.alpha_cutoff) if material.alpha_mode == "mask" else None,
        double_sided=material.double_sided,
        unlit=material.unlit,
        textures={use: None if im is placeholder() else im.name for use, im in _maps(material).items()},
    )


def _texture(image: Image, uses: list[str]) -> TextureEntry:
    return TextureEntry(
        name=image.name,
        size=image.size,
        format=image.format,
        channels=_CHANNELS[image.channels - 1],
        type="float" if image.is_linear else f"{8 * image.dtype.itemsize}-bit",
        premultiplied=bool(image.premultiplied),
        uses=uses,
        levels="stored" if image.stored_levels else "generated",
        level_count=1 + len(image.stored_levels) if image.stored_levels else len(level_sizes(image.size)),
        normals=str(normal_encoding(image)) if "normal" in uses else None,
    )


def contents_of(source: str, scene: Scene, log: LoadLog) -> Contents:
    """`scene` and `log` are those of `load_source(source)`."""
    model = scene.model
    materials = list(dict.fromkeys(mesh.material for mesh in model.meshes))
    uses: dict[Image, list[str]] = {scene.environment: ["environment"]} if scene.environment else {}
    for material in materials:
        for use, held in _maps(material).items():
            for image in held.tiles.values() if isinstance(held, TileSet) else [held]:
                if image is not placeholder() and use not in uses.setdefault(image, []):
                    uses[image].append(use)
    textures = [_texture(*each) for each in uses.items()]
    said = list(log.warnings), list(log.notes)
    # The floor under an image is ours, not the file's.
    if scene.keeps_aspect and source not in builtin_scenes():
        return Contents(scene.name, 0, 0, None, [], [], textures, *said)
    meshes = [_mesh(mesh) for mesh in model.meshes]
    return Contents(
        scene.name,
        model.triangle_count,
        sum(mesh.vertices for mesh in meshes),
        (model.whole_bounds + model.origin).tolist(),
        meshes,
        [_material(material) for material in materials],
        textures,
        *said,
    )
