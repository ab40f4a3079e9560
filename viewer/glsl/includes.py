"""GLSL files with their `#include`s resolved, each line remembering where it came from."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from viewer import limits, paths
from viewer.errors import InputError
from viewer.loaders.files import decode_text, read_bytes

_INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]\s*(//.*)?')
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)


class Line(NamedTuple):
    """A line of GLSL with no comment, and where it was written."""

    code: str
    file: Path
    number: int


def read_glsl(path: Path) -> str:
    return decode_text(read_bytes(path, limits.SHADER_BYTES))


def resolve_includes(path: Path, text: str, seen: set[Path] | None = None) -> tuple[Line, ...]:
    """Each file is taken once, from beside its includer or else from `shaders/`.

    Comments are dropped, since some drivers refuse non-ASCII characters even there.
    """
    seen = {path.resolve()} if seen is None else seen
    lines: list[Line] = []
    bare = _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
    for number, code in enumerate(bare.split("\n"), 1):
        include = _INCLUDE.fullmatch(code)
        if not include:
            if re.match(r"\s*#\s*version\b", code):
                raise InputError(f"{path}:{number}: leave out #version; filters are compiled as GLSL 330")
            if stray := re.search(r"[^\t\f\v -~\u00a0]", code):
                raise InputError(f"{path}:{number}: GLSL does not allow the character {stray[0]!r}")
            lines.append(Line(code.replace("\u00a0", " "), path, number))
            continue
        name = include[1].replace("\\", "/")
        found = next((f / name for f in (path.parent, paths.SHADERS) if _is_local_file(f, name)), None)
        if found is None:
            raise InputError(f"{path}:{number}: cannot find the included file '{name}'")
        if found.resolve() not in seen:
            seen.add(found.resolve())
            if len(seen) > limits.INCLUDES + 1:
                raise InputError(f"{path}:{number}: more than the limit of {limits.INCLUDES} includes")
            lines += resolve_includes(found, read_glsl(found), seen)
    return tuple(lines)


def _is_local_file(folder: Path, name: str) -> bool:
    try:
        return not name.startswith("//") and (folder / name).is_file()
    except OSError:
        return False


@cache
def builtin_glsl(name: str) -> tuple[Line, ...]:
    path = paths.SHADERS / name
    return resolve_includes(path, read_glsl(path))
