"""Writing scenes as OBJ with MTL."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from .mesh import Part, join

HEADER = "# Made by scripts/make_assets.py"


def write_obj(parts: Sequence[Part], path: Path, texture_files: Mapping[str, str]) -> None:
    """`texture_files` gives each texture's path as seen from the model."""
    library = path.with_suffix(".mtl")
    whole = join([part.mesh for part in parts])
    lines = [HEADER, f"mtllib {library.name}"]
    columns = []
    for keyword, values in (("v", whole.positions), ("vt", whole.uvs), ("vn", whole.normals)):
        # Each distinct value is written once, in order of first use.
        numbers: dict[str, int] = {}
        texts = [_format(row) for row in values]
        columns.append([numbers.setdefault(texts[i], len(numbers) + 1) for i in whole.triangles.flat])
        lines += [f"{keyword} {text}" for text in numbers]
    corners = (f"{position}/{uv}/{normal}" for position, uv, normal in zip(*columns, strict=True))

    materials = [HEADER]
    for part in parts:
        lines.append(f"usemtl {part.texture}")
        lines += [f"f {next(corners)} {next(corners)} {next(corners)}" for _ in part.mesh.triangles]
        materials += [
            f"newmtl {part.texture}",
            "Kd 1 1 1",
            f"Pr {part.roughness}",
            f"map_Kd {texture_files[part.texture]}",
        ]
    for file, content in ((path, lines), (library, materials)):
        file.write_text("\n".join(content) + "\n", encoding="utf-8", newline="\n")


def _format(row: np.ndarray) -> str:
    # Adding zero turns -0 into 0.
    return " ".join(np.format_float_positional(value, trim="-") for value in np.round(row, 6) + 0.0)
