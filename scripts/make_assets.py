"""Remake the built-in textures and scenes: all of them, or only those named.

A name that is both a texture and a scene remakes both. The catalogues, textures/textures.toml and
models/scenes.toml, are kept by hand and say which file each asset goes to.
"""

import argparse
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from assets.obj import write_obj
from assets.paint import save_picture
from assets.radiance import save_radiance
from assets.scenes import SCENES
from assets.textures import TEXTURES

ROOT = Path(__file__).resolve().parent.parent


def read_catalog(path: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads((ROOT / path).read_text(encoding="utf-8"))


def report(path: Path) -> None:
    print(f"{path.relative_to(ROOT).as_posix():28}{path.stat().st_size / 1000:6.0f} kB", flush=True)


def main() -> None:
    known = sorted({*TEXTURES, *SCENES})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no asset is named {', '.join(unknown)}; choose from {', '.join(known)}")

    textures, scenes = read_catalog("textures/textures.toml"), read_catalog("models/scenes.toml")
    texture_files = {name: f"../textures/{entry['file']}" for name, entry in textures.items()}
    for name in names:
        if name in TEXTURES:
            path = ROOT / "textures" / textures[name]["file"]
            picture = TEXTURES[name]()
            if isinstance(picture, np.ndarray):
                save_radiance(picture, path)
            else:
                save_picture(picture, path)
            report(path)
        if name in SCENES:
            path = ROOT / "models" / scenes[name]["file"]
            write_obj(SCENES[name](), path, texture_files)
            report(path)


if __name__ == "__main__":
    main()
