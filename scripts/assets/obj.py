"""Writing scenes as OBJ with MTL."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from .mesh import Part, join

HEADER = "# Made by scripts/make_assets.py"
KEYWORDS = {
    "base": "map_Kd",
    "opacity": "map_d",
    "emission": "map_Ke",
    "roughness": "map_Pr",
    "metalness": "map_Pm",
    "normal": "norm",
    "bump": "bump",
    "height": "disp",
    "occlusion": "map_ao",
}


def write_obj(parts: Sequence[Part], path: Path, texture_files: Mapping[str, str]) -> None:
    """`texture_files` gives each texture's path as seen from the model."""
    library = path.with_suffix(".mtl")
    whole = join([part.mesh for part in parts])
    lines = [HEADER, f"mtllib {library.name}"]
    columns = []
    vertices = whole.positions if whole.colors is None else np.hstack([whole.positions, whole.colors])
    for keyword, values in (("v", vertices), ("vt", whole.uvs), ("vn", whole.normals)):
        # Each distinct value is written once, in order of first use.
        numbers: dict[str, int] = {}
        texts = [_format(row) for row in values]
        columns.append([numbers.setdefault(texts[i], len(numbers) + 1) for i in whole.triangles.flat])
        lines += [f"{keyword} {text}" for text in numbers]
    corners = (f"{position}/{uv}/{normal}" for position, uv, normal in zip(*columns, strict=True))

    defined: dict[str, list[str]] = {}
    for part in parts:
        name = stem = part.name or part.texture or "plain"
        definition, suffixes = _material(part, texture_files), itertools.count(2)
        while defined.setdefault(name, definition) != definition:
            name = f"{stem}-{next(suffixes)}"
        lines.append(f"usemtl {name}")
        lines += [f"f {next(corners)} {next(corners)} {next(corners)}" for _ in part.mesh.triangles]
    materials = [HEADER]
    for name, definition in defined.items():
        materials += [f"newmtl {name}", *definition]
    for file, content in ((path, lines), (library, materials)):
        file.write_text("\n".join(content) + "\n", encoding="utf-8", newline="\n")


def _material(part: Part, texture_files: Mapping[str, str]) -> list[str]:
    lines = [f"Kd {_format(np.array(part.color))}", f"Pr {part.roughness}"]
    if part.metalness:
        lines.append(f"Pm {part.metalness}")
    if any(part.emission):
        lines.append(f"Ke {_format(np.array(part.emission))}")
    if part.opacity < 1:
        lines.append(f"d {part.opacity}")
    base = {"base": part.texture} if part.texture else {}
    for use, texture in {**base, **part.maps}.items():
        gain = f" -mm 0 {part.height_scale}" if use == "height" else ""
        lines.append(f"{KEYWORDS[use]}{gain} {texture_files[texture]}")
    return lines


def _format(row: np.ndarray) -> str:
    # Adding zero turns -0 into 0.
    return " ".join(np.format_float_positional(value, trim="-") for value in np.round(row, 6) + 0.0)
