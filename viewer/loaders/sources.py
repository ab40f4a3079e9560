"""SOURCE, be it a built-in name, a model or an image, to a scene."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from viewer import paths
from viewer.errors import InputError, unknown
from viewer.images.image import Image
from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.loaders.files import (
    archive_of,
    check_file,
    is_archive,
    is_file,
    read_bytes,
    release_archives,
    without_wide_encoding,
)
from viewer.loaders.foreign import foreign_format, refusal
from viewer.loaders.images import load_image, looks_like_image
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions
from viewer.loaders.names import MODEL_SUFFIXES, names_tiles
from viewer.scene.camera import Camera, Motion
from viewer.scene.material import Material
from viewer.scene.model import Model
from viewer.scene.retexturing import with_base_texture, with_map, with_materials
from viewer.scene.scene import Scene


def _as_path(name: str, what: str, builtins: Iterable[str]) -> Path:
    path = Path(name)
    # A bare word is more likely a mistyped name than a missing file.
    if not path.suffix and len(path.parts) == 1 and not os.path.lexists(name):
        raise unknown(what, name, builtins)
    return path


def _file_to_read(path: Path, log: LoadLog, *, models: bool = True) -> Path:
    """The path itself, or for a zip, the file in it that is most worth showing."""
    log.files.add(archive_of(path) or path)
    if not is_archive(path):
        return path
    if name := foreign_format(path):
        raise refusal(path, name)
    from viewer.loaders.downloads import choose_file

    return choose_file(path, log, models=models)


def is_image_file(path: Path) -> bool:
    return not is_archive(path) and looks_like_image(read_bytes(path, first=512), path)


def _model_suffix(path: Path) -> str:
    """The suffix that the content calls for; failing that, the file's own."""
    head = read_bytes(path, first=512)
    text = without_wide_encoding(head).lstrip().lower()
    if head.startswith(b"glTF"):
        return ".glb"
    if re.match(rb"ply\s+(?:format|comment)\s", text):
        return ".ply"
    # Binary STL has no signature, but its length follows from its count of triangles.
    sized = check_file(path) == 84 + 50 * int.from_bytes(head[80:84], "little")
    if sized or re.match(rb"solid\b[^\r\n]*[\r\n]\s*facet\s", text):
        return ".stl"
    if name := foreign_format(path, without_wide_encoding(head)):
        raise refusal(path, name)
    return path.suffix.lower()


def gltf_file(path: Path, log: LoadLog) -> Path | None:
    """The glTF file that a path stands for: itself, or one in a zip. None for any other source."""
    if not (is_file(path) and is_file(file := _file_to_read(path, log))):
        return None
    return file if not is_image_file(file) and _model_suffix(file) in (".gltf", ".glb") else None


def load_model(path: Path, log: LoadLog) -> Model:
    log.files.add(path)
    suffix = _model_suffix(path)
    if suffix in (".gltf", ".glb"):
        from viewer.loaders.gltf import load_gltf

        return load_gltf(path, log)
    if suffix == ".obj":
        from viewer.loaders.obj import load_obj

        return load_obj(path, log)
    if suffix == ".ply":
        from viewer.loaders.ply import load_ply

        return load_ply(path, log)
    if suffix == ".stl":
        from viewer.loaders.stl import load_stl

        return load_stl(path, log)
    if suffix == ".mtl":
        raise InputError(f"{path}: is a material library; open the .obj file that uses it")
    raise InputError(f"{path}: not a model ({', '.join(MODEL_SUFFIXES)}), a zip or an image that we can read")


def load_texture(name: str, log: LoadLog, color: bool = True) -> Image:
    if name in builtin_textures():
        return load_image(paths.TEXTURES / builtin_textures()[name]["file"], log)
    path = _as_path(name, "texture", builtin_textures())
    try:
        file = _file_to_read(path, log, models=False)
        if not names_tiles(file.name):
            return load_image(file, log, upright=True, color=color)
        if tiles := Companions(file, log).image(file.name, color=color):
            return tiles
        raise InputError(f"{path}: no tile of this set is there, or none can be read")
    finally:
        release_archives()


def _tuples(table: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in table.items()}


def _cylindrical(around: float, along: float) -> Callable[[Material], Material]:
    def change(material: Material) -> Material:
        transform = (around, 0.0, 0.0, 0.0, along, 0.0)
        slots = {role: replace(slot, transform=transform) for role, slot in material.slots.items()}
        return replace(material, mapping="cylinder", slots=slots)

    return change


def _cut_out(cutoff: float, material: Material) -> Material:
    return (
        replace(material, alpha_mode="mask", alpha_cutoff=cutoff)
        if material.alpha_mode == "blend"
        else material
    )


def _load_builtin(name: str, log: LoadLog) -> Scene:
    entry = _tuples(builtin_scenes()[name])
    model = load_model(paths.MODELS / entry["file"], log)
    if "cylinder" in entry:
        model = with_materials(model, _cylindrical(*entry["cylinder"]))
    if "cutoff" in entry:
        model = with_materials(model, partial(_cut_out, entry["cutoff"]))
    camera = Camera(**{key: entry[key] for key in ("eye", "target", "up", "fov", "ortho") if key in entry})
    scene = Scene(name, model, camera, Motion(**_tuples(entry["motion"])), keeps_aspect=name == "floor")
    for use, texture in entry.get("maps", {}).items():
        scene = with_map(scene, use, load_texture(texture, log))
    return scene


def load_source(source: str, log: LoadLog) -> Scene:
    if source in builtin_scenes():
        return _load_builtin(source, log)
    if source in builtin_textures() and not os.path.lexists(source):
        image = load_texture(source, log)
    else:
        path = _as_path(source, "scene", builtin_scenes())
        if names_tiles(path.name) and not os.path.lexists(path):
            raise InputError(f"{path}: a UDIM set needs a model; open one, and give the set as --texture")
        try:
            file = _file_to_read(path, log)
            if not is_image_file(file):
                return Scene(path.name, load_model(file, log))
            image = load_image(file, log, upright=True)
        except MemoryError:
            raise InputError(f"{path}: not enough memory to load this file") from None
        finally:
            release_archives()
    return replace(with_base_texture(_load_builtin("floor", log), image), name=Path(source).name)
