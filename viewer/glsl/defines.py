"""Every upper-case name that Python defines for the shaders. Any other is refused."""

from collections.abc import Mapping
from typing import Any, get_args

from viewer.scene.material import Role

# 1 or 0, for `#if`. They leave out samplers, which a strict driver wants assigned even if never read.
_SWITCHES = {
    **{f"HAS_{role.upper()}": f"`{role}_map` is declared and read" for role in get_args(Role)},
    "HAS_SOLID": "A 3D texture stands for the base map",
    "READS_TEXELS": "`Texture` has its image; a filter that reads only what it `@needs` does without",
    "STACKED": "`Texture` has a stack in place of its image",
    "BORROWS": "Some map's level 0 is another pyramid's, and has a sampler of its own",
    "TRACING": "Reads are numbered and answered with made-up values, for the inspector",
    "TAPS": "A replay repeats one `tap`, and not the whole filter",
    "WRITES_DEPTH": "Fragments work out their own reversed depth; left undefined otherwise",
    "CLOSE_UP": "Derivatives come from the geometry stage's local coordinates; left undefined otherwise",
    "PER_TAP": "Each tap of the footprint is lit, and the results are filtered",
    "LIGHTS_TAPS": "Light varies within a pixel by more than colour does, so one lighting will not do",
    "LEAN": "The moments of the normal map's slopes widen the highlight",
    "CLAMPS_TILES": "Lookups stay inside their tile of an atlas",
    "ALPHA_TO_COVERAGE": "A cut-out's sharpened alpha chooses how many of the pixel's samples it covers",
    "ALPHA_HASHED": "A cut-out's alpha is tested against noise that is fixed to the surface",
    "PROBES_REFLECTION": "The lookup that is recorded is the environment's, along the mirrored ray",
    "MULTISAMPLED": "The pixel's centre may lie outside the triangle; left undefined otherwise",
    "SEEDED": "An exported filter draws random numbers, so its caller may give the pixel and the frame",
    "KNOWS_PIXEL": "The language that a filter is exported to has `gl_FragCoord`",
    "EXPLICIT_LEVEL": "A survey of the sampler names the level, and gives no derivatives",
}
# `true`, `false`, a number or code.
_VALUES = {
    # For lib/texture.glsl, and so for every filter.
    "WRAP_S": "The wrap mode across that all maps share, or -1",
    "WRAP_T": "The same, down",
    "POWER_OF_TWO": "Every side of every map is one",
    "LEVEL_IS_FIXED": "The pane sets `level`",
    "REBASED": "Some map's level 0 is a later level of its pyramid",
    "BIASED": "The pane sets `bias`",
    "RAY_DERIVATIVES": "Derivatives are exact, and not differences over a 2 x 2 quad",
    "GAUSSIAN_PIXELS": "The filter aims at a Gaussian pixel, and not a box",
    "HARDWARE": "The filter is the fixed-function sampler",
    "MAP_COUNT": "How many maps the program reads",
    "NEEDED_FIELDS": "The members that the filter's `@needs` adds to `Texture`",
    # The mesh and its mapping.
    "AFFINE": "Coordinates are interpolated with no perspective correction",
    "HAS_UV1": "Some map reads the second set of coordinates",
    "HAS_COLORS": "Vertex colours tint the base",
    "HAS_TANGENTS": "The mesh's tangents orient the normal map",
    "HAS_RAMP": "Some map is read by the point's height",
    "CYLINDRICAL": "Coordinates are worked out for each pixel, about the z axis",
    "DIRECTIONAL": "Coordinates are the longitude and latitude of the ray",
    "TRANSFORMED": "Some map has a transform",
    # The material.
    "ONE_REFLECTANCE_MAP": "Roughness and metalness are channels of one lookup",
    "TOKSVIG": "The spread of the normals widens the highlight",
    "SAMPLES": "Samples of a multisampled pixel",
    "MAY_MIRROR": "Some of the surface may be smooth enough to show the environment's own texels",
    "LEAST_BLUR": "The roughness of the first blurred layer of the environment",
    "BLUR_LAYERS": "How many such layers there are",
    "ALPHA_BLENDS": "Alpha is opacity",
    "ALPHA_CUTS": "Alpha is tested against the cut-off",
    "STRAIGHT_ALPHA": "Texels are not premultiplied",
    "BASE_GLOWS": "The base map is premultiplied in its file, so its colour may exceed its alpha",
    "RAW": "sRGB numbers are filtered undecoded",
    "SOLID_LINEAR": "The 3D texture is read with seven lerps, and not by its nearest texel",
    "SOLID_LEVELS": "How many of its levels a lookup reads; 0 for the first alone",
    "SOLID_PROBES": "The most probes along its footprint",
    # Views and passes.
    "NUMERIC": "A view with a legend gives its quantity, and not a colour",
    "LEGEND_COLORS": "How many swatches the legend has",
    "SAFE_PALETTE": "Coordinates are shown in colours that need no red-green vision",
    "WHOLE_LEVELS": "The mip-level view rounds to the nearest level",
    "FINEST_LEVEL": "The mip-level view shows the finest level that the picture reads of each texture",
    "STRETCH": "The view of a texel's shape shows how far from square it is, and not its size",
    "PROBED_MAP": "The map whose lookup is recorded; left undefined for the base colour",
    "GRID": "Samples along a pixel's side, when supersampling",
    "DIFFERENCE": "Two panes are subtracted",
    "SIGNED": "The difference keeps its sign",
}
DEFINES = _SWITCHES | _VALUES


def define_lines(values: Mapping[str, Any]) -> list[str]:
    if unlisted := values.keys() - DEFINES.keys():
        raise KeyError(f"not in the list of shader defines: {', '.join(sorted(unlisted))}")

    def spelled(name: str, value: Any) -> object:
        if name in _SWITCHES:
            return int(value)
        return str(value).lower() if isinstance(value, bool) else value

    return [f"#define {name} {spelled(name, value)}" for name, value in values.items()]
