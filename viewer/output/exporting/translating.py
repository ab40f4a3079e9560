"""GLSL to HLSL by glslang and SPIRV-Cross, and on to WGSL by Slang. They take only whole shaders."""

import re
import tempfile
from pathlib import Path

from viewer.errors import InputError
from viewer.output.exporting import compilers
from viewer.output.exporting.linking import Linked
from viewer.output.exporting.request import LANGUAGES, Request
from viewer.output.exporting.source.tokens import pieces, spell
from viewer.output.exporting.tidying import tidy

_SHADER = """#version 450
{code}
layout(binding = 0) uniform {sampler} scaffold_image;
layout(location = 0) in vec4 scaffold_place;
layout(location = 1) in vec4 scaffold_steps;
layout(location = 0) out vec4 scaffold_color;
void main() {{
    scaffold_color = {name}(scaffold_image, scaffold_place.xy, scaffold_steps.xy, scaffold_steps.zw);
}}
"""


def _explain(log: str, request: Request, linked: Linked) -> InputError:
    log = log.replace(linked.prefix, "")
    if found := re.search(r"ERROR: filter\.frag:(\d+): (.*)", log):
        line = 2
        for token, text in pieces(linked.tokens):
            line += text.count("\n")
            if line >= int(found[1]):
                return token.fault(" ".join(found[2].split()))
    cause = next((line for line in log.splitlines() if "error" in line.lower()), log)
    language = LANGUAGES[request.language]
    return InputError(
        f"{request.pane.filter.path}: cannot be written in {language}: {' '.join(cause.split())}"
    )


def translate(request: Request, linked: Linked) -> str:
    compilers.require(request.language)
    shader = _SHADER.format(code=spell(linked.tokens), sampler=request.sampler, name=request.name)
    try:
        with tempfile.TemporaryDirectory() as folder:
            code = compilers.glsl_to_hlsl(shader, Path(folder))
            if request.language == "wgsl":
                code = compilers.hlsl_to_wgsl(code, Path(folder))
    except compilers.CompilerError as error:
        raise _explain(str(error), request, linked) from None
    return tidy(code, request, linked)
