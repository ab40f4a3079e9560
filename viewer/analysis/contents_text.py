"""A source's contents in words, which the terminal and the panel both lay out."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from viewer.analysis.contents import Contents, MaterialEntry, MeshEntry, TextureEntry

WARNINGS = "Left out or changed"


class Item(NamedTuple):
    name: str  # empty for a message
    details: list[str]


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _joined(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)


def _numbers(values: Iterable[float]) -> str:
    return "(" + ", ".join(f"{value:.3g}" for value in values) + ")"


def _geometry(entry: Contents | MeshEntry) -> str:
    return f"{counted(entry.triangles, 'triangle')}, {counted(entry.vertices, 'vertex', 'vertices')}"


def _span(axis: str, low: float, high: float) -> str:
    """To four figures of its length or of its end nearer zero, whichever is finer."""
    sizes = [size for size in (high - low, min(abs(low), abs(high))) if size > 1e-7 * (high - low)]
    places = 3 - math.floor(math.log10(min(sizes, default=1))) if high > low else 6
    return f"{axis} {round(low, places) + 0.0:.15g} to {round(high, places) + 0.0:.15g}"


def _mesh(mesh: MeshEntry) -> Item:
    uvs = counted(mesh.uv_sets, "UV set") if mesh.uv_sets else "no UVs (box-projected)"
    return Item(mesh.material, [_joined(_geometry(mesh), uvs, mesh.vertex_colors and "vertex colours")])


def _material(material: MaterialEntry) -> Item:
    cut = f"cut out below {material.alpha_cutoff or 0:.3g}"
    lighting = _joined(
        f"roughness {material.roughness:.3g}",
        f"metalness {material.metalness:.3g}",
        material.specular != 1 and (f"specular {material.specular:.3g}" if material.specular else "matte"),
        any(material.emission) and f"emission {_numbers(material.emission)}",
    )
    details = [
        _joined(f"colour {_numbers(material.color)}", "unlit" if material.unlit else lighting),
        _joined(
            {"opaque": "opaque", "mask": cut, "blend": "blended"}[material.alpha_mode],
            "double-sided" if material.double_sided else "single-sided",
        ),
    ]
    maps = [
        f"{use}: {name or 'not read; the placeholder is shown'}" for use, name in material.textures.items()
    ]
    return Item(material.name, details + maps)


def _texture(texture: TextureEntry) -> Item:
    kind = f"{texture.type} {texture.channels}"
    details = [
        _joined(
            "{} x {}".format(*texture.size), texture.format, kind, texture.premultiplied and "premultiplied"
        ),
        _joined(counted(texture.level_count, f"{texture.levels} level"), "used as " + _joined(*texture.uses)),
    ]
    return Item(texture.name, details + ([f"normals: {texture.normals}"] if texture.normals else []))


def summary(contents: Contents) -> list[str]:
    if contents.bounds is None:
        return ["an image"]
    return [_geometry(contents), ", ".join(map(_span, "xyz", *contents.bounds))]


def sections(contents: Contents) -> dict[str, list[Item]]:
    """Those that have anything in them."""
    found = {
        "Meshes, by material": [_mesh(mesh) for mesh in contents.meshes],
        "Materials": [_material(material) for material in contents.materials],
        "Textures": [_texture(texture) for texture in contents.textures],
        "Notes": [Item("", [note]) for note in contents.notes],
        WARNINGS: [Item("", [warning]) for warning in contents.warnings],
    }
    return {title: items for title, items in found.items() if items}
