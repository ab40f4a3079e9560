"""Putting shader source together, and tracing the compiler's complaints back to their files."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from viewer import paths
from viewer.glsl.defines import define_lines
from viewer.glsl.filters import Filter
from viewer.glsl.includes import Line, builtin_glsl
from viewer.settings.kinds import Choice, Number

_GENERATED = Path("(generated)")
_HOOK = "lib/texture.glsl"
_RENAMED = "users_own_"
# Mesa writes 0:12(3), NVIDIA 0(12), and AMD, Intel and Apple ERROR: 0:12.
_COMPLAINT = re.compile(r"^\s*(ERROR: )?\d+[:(](\d+)\)?(?:\(\d+\))?\s*:\s*(.*)$", re.MULTILINE)


def _generated(code: Iterable[str]) -> list[Line]:
    return [Line(text, _GENERATED, 0) for text in code]


def _identifier(name: str) -> str:
    return name.replace("-", "_")


def parameter_uniform(name: str) -> str:
    return f"param_{_identifier(name)}"


def is_uniform(chosen: Filter, name: str) -> bool:
    """Floats are uniforms, so that sliders need no compiler; the rest are constants, so that loops unroll."""
    kind = chosen.parameters[name].kind
    return isinstance(kind, Number) and (not kind.whole or name == chosen.tags.get("repeat"))


def parameter_lines(chosen: Filter, constants: Mapping[str, Any]) -> Iterable[str]:
    for name, parameter in chosen.parameters.items():
        if isinstance(parameter.kind, Choice):
            for index, value in enumerate(parameter.kind.values):
                yield f"const int {_identifier(name)}_{_identifier(value)} = {index};"
            yield f"const int {parameter_uniform(name)} = {parameter.kind.values.index(constants[name])};"
        elif name in constants:
            kind = "float" if isinstance(constants[name], float) else "int"
            yield f"const {kind} {parameter_uniform(name)} = {constants[name]};"
        else:
            yield f"uniform float {parameter_uniform(name)};"


def _global_names(lines: Iterable[Line]) -> set[str]:
    text = "\n".join(line.code for line in lines if not line.code.lstrip().startswith("#"))
    removed = 1
    while removed:
        text, removed = re.subn(r"\{[^{}]*\}|\([^()]*\)", ";", text)
    return set(re.findall(r"(\w+)\s*[;,\[=]", re.sub(r"=[^;,]*", "=", text)))


def _isolated(own: tuple[Line, ...], ours: list[Line]) -> list[Line]:
    """A user's filter, with the names that clash with ours changed, and its macros ended where it ends."""
    theirs = [line for line in own if not line.file.is_relative_to(paths.SHADERS)]
    if not theirs:
        return list(own)
    clashes = _global_names(theirs) & _global_names(ours)
    pattern = re.compile(rf"(?<![.\w])(?=(?:{'|'.join(clashes) or '(?!)'})\b)")
    mine = set(theirs)
    lines = [line._replace(code=pattern.sub(_RENAMED, line.code)) if line in mine else line for line in own]
    macros = (re.match(r"\s*#\s*define\s+(\w+)", line.code) for line in lines)
    return lines + _generated(f"#undef {macro[1]}" for macro in macros if macro)


def assemble(
    name: str, defines: Mapping[str, Any], chosen: Filter | None = None, constants: Mapping[str, Any] = {}
) -> list[Line]:
    """The shader `name`, after the hook and the filter if there is one."""
    lines = _generated(["#version 330 core", *define_lines(defines)])
    main = list(builtin_glsl(name))
    if chosen is None:
        return lines + main
    included = {file.resolve() for file in chosen.files}
    included |= {line.file for line in builtin_glsl(_HOOK)}
    repeated = {file for file in {line.file for line in main} if file.resolve() in included}
    main = [line for line in main if line.file not in repeated]
    return [
        *lines,
        *builtin_glsl(_HOOK),
        *_generated(parameter_lines(chosen, constants)),
        *_isolated(chosen.lines, main),
        *main,
    ]


def explain(log: str, lines: list[Line], chosen: Filter) -> str:
    """The compiler's first error, as `file:line: cause`."""
    for is_error, number, cause in _COMPLAINT.findall(log):
        if not (is_error or "error" in cause) or not 0 < int(number) <= len(lines):
            continue
        cause = re.sub(r"^(preprocessor )?error( C\d+)?:\s*", "", cause).replace(_RENAMED, "").strip()
        index = int(number) - 1
        if lines[index].file in chosen.files:
            return f"{lines[index].file}:{lines[index].number}: {cause}"
        if "filter_texture" in cause:
            signature = "vec4 filter_texture(Texture, vec2, vec2, vec2)"
            return f"{chosen.path}: filter_texture must be declared as {signature}"
        # An unclosed brace is only noticed in the code that follows the filter.
        return f"{chosen.path}:{chosen.lines[-1].number}: at the end of the file: {cause}"
    return f"{chosen.path}: {' '.join(log.split())}"
