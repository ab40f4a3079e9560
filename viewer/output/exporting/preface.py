"""The opening comment: how to call an exported filter, and what it needs."""

import re
import textwrap
from pathlib import Path

import viewer
from viewer.output.exporting.linking import Linked
from viewer.output.exporting.request import LANGUAGES, Request
from viewer.output.exporting.source.tokens import plain
from viewer.settings.records import Spec

# The signature, what the seeded one adds, the types of a texture and of an array, and a call's arguments.
_GLSL = (
    "vec4 {name}({texture} image, vec2 uv, vec2 duv_dx, vec2 duv_dy)",
    "ivec2 pixel, int frame",
    ("sampler2D", "sampler2DArray"),
    "vec4 color = {name}(image, uv, dFdx(uv), dFdy(uv));",
)
_FORMS = {
    "glsl": _GLSL,
    "glsl-es": _GLSL,
    "hlsl": (
        "float4 {name}({texture} image, SamplerState state, float2 uv, float2 duv_dx, float2 duv_dy)",
        "int2 pixel, int frame",
        ("Texture2D<float4>", "Texture2DArray<float4>"),
        "float4 color = {name}(image, state, uv, ddx(uv), ddy(uv));",
    ),
    "wgsl": (
        "fn {name}(image: {texture}, state: sampler, uv: vec2f, duv_dx: vec2f, duv_dy: vec2f) -> vec4f",
        "pixel: vec2i, frame: i32",
        ("texture_2d<f32>", "texture_2d_array<f32>"),
        "let color = {name}(image, state, uv, dpdx(uv), dpdy(uv));",
    ),
}
_MODES = {
    "repeat": "repeat",
    "mirror": "mirrored repeat",
    "clamp": "clamp to edge",
    "border": "clamp to edge",
}


def _spec(request: Request) -> str:
    """With every parameter, since a default may change."""
    pane = request.pane
    options = {name: pane.filter.parameters[name].format(value) for name, value in pane.parameters}
    options = {**options, **dict(pane.spec.options), "wrap": request.wrap}
    return str(Spec(Path(pane.spec.name).name, tuple(options.items())))


def _texture(request: Request) -> str:
    kernel = request.pane.look.mip_kernel
    ending = " --role data" * (request.pane.look.color_space == "raw") + " -o IMAGE.ktx2"
    if request.is_stacked:
        stack = (
            "A stack of blurs: an array of 3 layers with all its mip levels, which no engine can generate:"
        )
        return f"{stack}\ntexelscope bake IMAGE -f stack --wrap {request.wrap}{ending}"
    made = "as an engine makes them" if kernel == "box" else f"by the {kernel} mip kernel"
    edge = " --wrap clamp" if kernel == "kaiser" and request.wrap != "repeat" else ""
    command = f"texelscope bake IMAGE --mip-kernel {kernel}{edge}{ending}"
    return f"Any size. Mip levels, where the filter reads them, must go down to 1 x 1, {made}:\n{command}"


def _sampler(request: Request, linked: Linked) -> str:
    if request.is_stacked:
        return f"Linear, mipmapped (nearest or linear), no anisotropy, wrap mode {_MODES[request.wrap]}."
    if not any(re.fullmatch(r"texture(Lod|Grad|Proj|Offset)*", name) for name in linked.calls):
        return f"Trilinear will do, but texels are fetched and wrapped ({request.wrap}) by the code."
    if request.wrap == "repeat" or "export_level_tap" not in linked.calls:
        return f"Trilinear, no anisotropy, wrap mode {_MODES[request.wrap]}."
    return (
        f"Trilinear, no anisotropy. Its wrap mode plays no part: the code does the wrapping ({request.wrap})."
    )


def _color(request: Request) -> str:
    look = request.pane.look
    space = "Linear light: give colour an sRGB or a float format."
    if look.color_space == "raw":
        space = "The stored numbers are filtered: use no sRGB format."
    if look.alpha == "straight":
        alpha = "Alpha is straight, in the texture and the result."
    elif request.is_stacked:
        alpha = "Alpha is premultiplied, in the stack and the result."
    else:
        alpha = (
            "Premultiply alpha as you upload (`bake` stores it straight), and the result is premultiplied."
        )
    return f"{space} {alpha} The result is never negative."


def _seeds(request: Request) -> str:
    plain = "gl_FragCoord" if request.is_glsl else "the bits of uv"
    return (
        f"It draws random numbers, from {plain} and frame 0. To average frames, as TAA does, call "
        f"{request.name}_seeded, which also takes `{_FORMS[request.language][1]}`."
    )


def preface(request: Request, linked: Linked) -> str:
    signature, _, textures, call = _FORMS[request.language]
    place = "v = 0 is the texture's first row in memory, which in the viewer and from `bake` is the top."
    if request.pane.look.derivatives == "ray":
        place += " The viewer gives this filter exact derivatives; the screen's cost a little quality."
    needs = {
        "Texture": _texture(request),
        "Sampler": _sampler(request, linked),
        "Colour": _color(request),
        "uv": f"{place} Take the derivatives outside any branch.",
        **({"Noise": _seeds(request)} if linked.is_seeded else {}),
    }
    lines = [
        f"{_spec(request)} in {LANGUAGES[request.language]}, exported by Texelscope {viewer.__version__}.",
        *textwrap.wrap(request.pane.filter.summary, 107),
        "",
        "    " + signature.format(name=request.name, texture=textures[request.is_stacked]),
        "",
        "Paste this file above the pixel shader's own code, and call it in place of a texture lookup:",
        "    " + call.format(name=request.name),
        "",
    ]
    for title, text in needs.items():
        prose, *commands = text.split("\n")
        lines += textwrap.wrap(prose, 107, initial_indent=f"{title:<9}", subsequent_indent=" " * 9)
        lines += [f"{'':13}{command}" for command in commands]
    # A file's name or summary is the user's text, and must not end the comment.
    return "".join(plain(f"// {line}".replace("\n", " ")).rstrip() + "\n" for line in lines)
