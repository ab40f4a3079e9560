"""Remakes the pictures in docs/images with the product itself. Arguments choose some by name.

Two are not made here: quality.png is from `scripts/benchmark quality --plot`, and threejs.jpg is a
1280 x 640 screenshot of the page in docs/threejs.md.
"""

import shlex
import sys
import tempfile
from pathlib import Path

from PIL import Image
from stack_picture import stack_picture

from viewer.cli.main import run
from viewer.glsl.filters import builtin_filters

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
PICTURES = {
    "hero.jpg": ["render floor -f footprint --versus hw-trilinear --size 1280x520"],
    "uses.jpg": [
        f"render {scene} -f aniso:ssaa=2 --size 400x250"
        for scene in ("armor", "relief", "chrome", "carving", "shrine", "path", "terrain", "foliage")
    ],
    "colonnade.jpg": ["render colonnade -f footprint --versus hw-trilinear --size 1280x600"],
    "inspector.jpg": ["inspect floor --pixel 700,300 -f hw-aniso --versus trilinear"],
    "views.jpg": [
        "render tunnel -f trilinear -f trilinear:view=mip-level -f hw-aniso:view=mip-level "
        "-f aniso:view=anisotropy -f aniso:view=uv -f aniso:view=normals --size 1200x540"
    ],
}


def _filter_pictures() -> dict[str, list[str]]:
    """Minified on the left, magnified on the right."""
    pictures = {}
    for name in builtin_filters():
        far, near = ("--texture checker",) * 2 if name == "exact" else ("", "--texture pixel-art")
        pictures[f"filters/{name}.jpg"] = [
            f"render floor -f {name} {far} --view unlit --size 440x140 --labels "
            "--eye 0,1,0 --target 0.8,0.5,-3 --fov 22",
            f"render quad -f {name} {near} --view unlit --size 200x140 "
            "--ortho 0.6 --eye -0.45,0.55,1 --target -0.45,0.55,0 --up 0.15,1,0",
        ]
    return pictures


def _make(path: Path, commands: list[str]) -> None:
    """The commands' pictures, side by side in rows of four."""
    parts = []
    with tempfile.TemporaryDirectory() as folder:
        for command in commands:
            if status := run([*shlex.split(command), "-o", f"{folder}/part.png"]):
                sys.exit(status)
            parts.append(Image.open(f"{folder}/part.png").convert("RGB"))
    rows = [parts[first : first + 4] for first in range(0, len(parts), 4)]
    whole = Image.new("RGB", (sum(part.width for part in rows[0]), parts[0].height * len(rows)))
    for number, row in enumerate(rows):
        for index, part in enumerate(row):
            whole.paste(part, (sum(before.width for before in row[:index]), number * part.height))
    path.parent.mkdir(exist_ok=True)
    whole.save(path, quality=90, subsampling=0)


def main(chosen: list[str]) -> None:
    def is_chosen(name: str) -> bool:
        return not chosen or any(word in name for word in chosen)

    for name, commands in (PICTURES | _filter_pictures()).items():
        if is_chosen(name):
            _make(IMAGES / name, commands)
    if is_chosen("stack.png"):
        stack_picture().save(IMAGES / "stack.png", optimize=True)


if __name__ == "__main__":
    main(sys.argv[1:])
