"""Who refers to a document's textures, samplers, images and buffer views."""

from typing import Any

from viewer.loaders.gltf.container import EXTENSIONS
from viewer.output.baking.gltf.document import Json, is_index, objects

IMAGE_EXTENSIONS = ("KHR_texture_basisu", "EXT_texture_avif", "EXT_texture_webp", "MSFT_texture_dds")
_UNDERSTOOD = (*EXTENSIONS, "KHR_materials_", "KHR_lights_punctual", "KHR_xmp", "KHR_animation_pointer")
# In an unknown extension, a number under a key with one of these words may be an index into that table.
_WORDS = {
    "textures": ("tex", "index", "map"),
    "images": ("image", "source"),
    "samplers": ("sampler",),
    "bufferViews": ("view",),
}


def _unknown_part(path: tuple[str, ...]) -> tuple[str, ...] | None:
    """The keys below an extension that we do not know, if the path leads into one."""
    for at, key in enumerate(path[1:]):
        if path[at] == "extensions" and not key.startswith(_UNDERSTOOD):
            return path[at + 2 :]
    return None


def has_unknown_extensions(root: Json) -> bool:
    return any(_unknown_part(path) is not None for path, _ in objects(root))


def references(root: Json, table: str) -> list[tuple[Json, str]]:
    """The objects and keys that are known to hold an index into the table."""
    key = {"textures": "index", "images": "source", "samplers": "sampler", "bufferViews": "bufferView"}[table]
    home = {"textures": ("materials",), "bufferViews": ()}.get(table, ("textures",))
    return [
        (each, key)
        for path, each in objects(root)
        if is_index(each.get(key)) and path[: len(home)] == home and _unknown_part(path) is None
    ]


def _numbers(value: Any) -> list[int]:
    if isinstance(value, list):
        return [number for each in value for number in _numbers(each)]
    return [int(value)] if is_index(value) else []


def users(root: Json, table: str) -> list[int]:
    """An index for each reference into the table, and for each number that might be one."""
    found = [int(owner[key]) for owner, key in references(root, table)]
    for path, each in objects(root):
        if (keys := _unknown_part(path)) is not None:
            for key, value in each.items():
                if any(word in " ".join((*keys, key)).lower() for word in _WORDS[table]):
                    found += _numbers(value)
    return found


def remove_items(root: Json, table: str, gone: set[int]) -> None:
    """Renumbers the rest, so it is only for a document with no unknown extension."""
    if not gone:
        return
    kept = [index for index in range(len(root[table])) if index not in gone]
    numbers = {old: new for new, old in enumerate(kept)}
    for owner, key in references(root, table):
        owner[key] = numbers.get(owner[key], owner[key])
    root[table] = [root[table][index] for index in kept]
    if not kept:
        del root[table]
