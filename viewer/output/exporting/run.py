"""From a SPEC to the exported file."""

import os
from pathlib import Path

from viewer.errors import InputError
from viewer.output.exporting.request import ENTRY, Request, read_request
from viewer.output.files import check_writable, whole_file


def _check_output(request: Request, output: Path) -> None:
    check_writable(output)
    if output.exists() and any(output.samefile(file) for file in request.pane.filter.files):
        raise InputError(f"{output}: the filter is made from this file; write to another name")


def _source(request: Request) -> str:
    from viewer.output.exporting.checking import check_compiles
    from viewer.output.exporting.linking import defines_for, link
    from viewer.output.exporting.preface import preface
    from viewer.output.exporting.translating import translate

    check_compiles(request.pane, defines_for(request))
    linked = link(request)
    code = linked.code
    if request.language == "glsl-es":
        kinds = ("float", "int", request.sampler)
        code = "".join(f"precision highp {kind};\n" for kind in kinds) + f"\n{code}"
    elif not request.is_glsl:
        code = translate(request, linked)
    return f"{preface(request, linked)}\n{code}"


def export(
    spec: str | os.PathLike[str], to: str, output: str | os.PathLike[str] | None = None, *, name: str = ENTRY
) -> str:
    """The filter SPEC as one self-contained file of "glsl", "glsl-es", "hlsl" or "wgsl".

    The text is returned, and written to `output` if there is one. `name` is that of the function to call.
    """
    request = read_request(spec, to, name)
    if output is None:
        return _source(request)
    if not isinstance(output, str | os.PathLike):
        raise InputError(f"output: expected a path, not {output!r}")
    _check_output(request, Path(output))
    text = _source(request)
    with whole_file(Path(output)) as file:
        file.write(text.encode())
    return text
