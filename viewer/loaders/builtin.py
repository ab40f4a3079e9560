"""The catalogues of shipped scenes and textures."""

import tomllib
from functools import cache
from typing import Any

from viewer import paths


@cache
def builtin_scenes() -> dict[str, dict[str, Any]]:
    return tomllib.loads((paths.MODELS / "scenes.toml").read_text(encoding="utf-8"))


@cache
def builtin_textures() -> dict[str, dict[str, Any]]:
    return tomllib.loads((paths.TEXTURES / "textures.toml").read_text(encoding="utf-8"))
