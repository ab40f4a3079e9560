"""Remakes every picture in the README and docs/ with the product itself."""

import shlex
import sys
from pathlib import Path

from viewer.cli.main import run

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
PICTURES = {
    "hero.jpg": "render floor -f aniso --versus hw-trilinear --size 1280x520",
    "views.jpg": "render tunnel -f trilinear -f trilinear:view=mip-level -f hw-aniso:view=mip-level "
    "-f aniso:view=anisotropy -f aniso:view=uv -f aniso:view=normals --size 1200x540",
}


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    for name, command in PICTURES.items():
        if status := run([*shlex.split(command), "-o", str(IMAGES / name)]):
            sys.exit(status)


if __name__ == "__main__":
    main()
