"""Formats of model that are known only to be refused by name, with what to do."""

import re
from pathlib import Path

from viewer.errors import InputError

_CONVERT = "import it into Blender, and use File > Export > glTF 2.0"
# For each, a pattern for its first bytes, its suffixes, and the advice.
_FORMATS = {
    "FBX": (rb"Kaydara FBX Binary|\s*; FBX \d|(?:\s*;[^\n]*\n)*\s*FBXHeaderExtension:", (".fbx",), _CONVERT),
    "USD": (rb"PXR-USDC|#usda \d", (".usd", ".usda", ".usdc", ".usdz"), _CONVERT),
    "COLLADA (DAE)": (
        rb"\s*(?:<[?!][^>]*>\s*)*<COLLADA",
        (".dae", ".zae"),
        "export it as glTF from the program that made it, or convert it with `assimp export`",
    ),
    "Blender (.blend)": (
        rb"BLENDER(?:[-_][vV]|\d\d-)",
        (".blend", ".blend1"),
        "open it in Blender, and use File > Export > glTF 2.0",
    ),
}


def foreign_format(path: Path, head: bytes = b"") -> str | None:
    """By content, or failing that by suffix."""
    by_content = (name for name, (signature, _, _) in _FORMATS.items() if re.match(signature, head))
    by_suffix = (name for name, (_, suffixes, _) in _FORMATS.items() if path.suffix.lower() in suffixes)
    return next(by_content, None) or next(by_suffix, None)


def refusal(path: Path, name: str, more: str = "") -> InputError:
    return InputError(f"{path}: {name} files are not supported; {_FORMATS[name][2]}{more}")
