"""Names that cannot clash with an engine's, with another export's, or with a language's own."""

import re

from viewer.output.exporting.source.program import Program

# Free in GLSL 3.30, but a word of GLSL ES, of later GLSL or of Vulkan's.
_RESERVED = re.compile(
    r"sample|patch|buffer|shared|precise|coherent|restrict|readonly|writeonly|resource|subroutine|sampler"
    r"|atomic_uint|d(vec|mat)[234]|texture[123]D|webgl_.*|_.*|.*__.*"
)
# HLSL's own functions and words, which its writer leaves as they are.
_HLSL = re.compile(
    r"frac|lerp|mul|mad|rcp|rsqrt|saturate|ddx|ddy|atan2|fmod|clip|as(u?int|float)|select|state|pass|texture"
    r"|(float|int|uint|bool|half|double)[1-4](x[1-4])?|dword|string|register|groupshared|export|compile"
    r"|line|lineadj|point|linear|triangle|triangleadj|vector|matrix|snorm|unorm|technique|cbuffer|tbuffer"
    r"|this|new|delete|auto|char|signed|try|catch|throw|private|protected|virtual|friend|mutable|operator"
)


def rename(program: Program, prefix: str, public: dict[str, str], via_hlsl: bool) -> None:
    """Each global gets the prefix, except those that `public` names."""
    given: dict[str, str] = {}
    taken = {symbol.name for symbol in program.meanings.values() if not symbol.is_global}

    def unused(name: str) -> str:
        name = re.sub("__+", "_", name)
        while name in taken:
            name += "2"
        taken.add(name)
        return name

    def local(name: str) -> str:
        if (_RESERVED.fullmatch(name) or (via_hlsl and _HLSL.fullmatch(name))) and name not in given:
            given[name] = unused(f"my_{name}")
        return given.get(name, name)

    spelled = dict(public)
    for token, symbol in program.meanings.items():
        if symbol.is_global and symbol.name not in spelled:
            spelled[symbol.name] = unused(prefix + symbol.name.removeprefix("export_"))
        token.text = spelled[symbol.name] if symbol.is_global else local(symbol.name)
    for token in program.members:
        token.text = local(token.text)
