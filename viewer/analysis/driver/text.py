"""A survey as plain ASCII, within 80 columns."""

from collections.abc import Iterator

from viewer.analysis.driver.anisotropy import Anisotropy, Kernel
from viewer.analysis.driver.levels import Blend
from viewer.analysis.driver.precision import Bits, Srgb
from viewer.analysis.driver.survey import Survey
from viewer.errors import one_line

_STORAGE = {"rgba32f": "float32", "rgba8": "8-bit"}
_DECODED = {
    "before": "decoded before filtering, which is right",
    "after": "decoded after filtering, which darkens edges",
    "never": "not decoded at all",
    "unclear": "matches no known order of decoding and filtering",
}
_SHAPES = {
    "linear": "linear",
    "curved": "blends throughout, but not linearly",
    "narrowed": "blends over only part of the way (brilinear)",
    "stepped": "does not blend",
}
_PROFILES = {
    "even": "weighs a footprint evenly, as a row of probes does",
    "bell": "weighs a footprint by a bell, as EWA does",
    "round": "treats a long footprint as a round one",
    "unclear": "is too short to tell how it weighs a footprint",
}


def describe_anisotropy(found: Anisotropy) -> list[str]:
    """Two sentences, which `compare` also gives beside its scores."""
    worst = min(kernel.ratio for kernel in (*found.on_screen, *found.in_texture))
    return [
        f"This driver's hw-aniso {_PROFILES[found.profile]}.",
        f"Of {found.asked:g}:1, it delivers {found.on_screen[0].ratio:.1f}:1 along the axes "
        f"and {worst:.1f}:1 at the worst angle.",
    ]


def caveats(renderer: str, sampler: str | None) -> list[str]:
    """Why a comparison's figures may not hold elsewhere. `sampler` is from `describe_anisotropy`."""
    notes = [sampler] if sampler else []
    if "llvmpipe" in renderer.lower():
        notes.append("llvmpipe draws on the CPU, so its times say little about a GPU's.")
    return notes


def _bar(share: float, width: int) -> str:
    return ("#" * round(min(max(share, 0), 1) * width)).ljust(width, ".")


def _driver(found: Survey) -> Iterator[str]:
    for title, name in (("Renderer", found.renderer), ("Vendor", found.vendor), ("OpenGL", found.version)):
        yield f"{title:15}{one_line(name).encode('ascii', 'backslashreplace').decode()}"


def _limits(found: Survey) -> Iterator[str]:
    limits = found.limits
    yield f"Texture size   {limits.texture_size}"
    yield f"Viewport       {limits.viewport[0]}x{limits.viewport[1]}"
    yield f"Texture units  {limits.texture_units}"
    yield f"Level bias     {limits.lod_bias:g}"
    yield f"Anisotropy     {f'{limits.anisotropy:g}:1' if limits.anisotropy else 'none'}"


def _precision(found: Survey) -> Iterator[str]:
    def cell(count: Bits) -> str:
        return f"{count.bits:g} bits{' or more' * count.at_least}"

    yield f"{'Texture':15}{'Sub-texel':19}Level"
    for storage, each in found.precision.items():
        yield f"{_STORAGE[storage]:15}{cell(each.subtexel):19}{cell(each.level)}"


def _srgb(srgb: Srgb) -> Iterator[str]:
    yield f"{srgb.measured:.3f} halfway between two texels: {_DECODED[srgb.decoded]}"
    yield "Decoding before gives {before:.3f}; after, {after:.3f}; never, {never:.3f}".format(**srgb.expected)


def _level_error(found: Survey) -> Iterator[str]:
    yield "Angle" + "".join(f"{row.angle:8g}" for row in found.level_error)
    yield "Mean " + "".join(f"{row.mean:+8.3f}" for row in found.level_error)
    yield "Worst" + "".join(f"{row.worst:+8.3f}" for row in found.level_error)


def _blend(blend: Blend) -> Iterator[str]:
    curves = {"texture()": blend.by_footprint, "textureLod()": blend.by_level}
    yield "Ideal" + "".join(f"    {name:22}" for name in curves)
    for index in range(0, len(blend.fractions), len(blend.fractions) // 8):
        weights = (curve.weights[index] for curve in curves.values())
        yield f"{blend.fractions[index]:.3f}" + "".join(f"   {w:6.3f} {_bar(w, 16)}" for w in weights)
    for name, curve in curves.items():
        yield f"{name}: {_SHAPES[curve.shape]}; off by up to {curve.worst:.3f}"


def _anisotropy(found: Anisotropy | None) -> Iterator[str]:
    if found is None:
        yield "This driver has no anisotropic filtering, so hw-aniso is unavailable."
        return
    longest = max(found.asked, *(kernel.ratio for kernel in (*found.on_screen, *found.in_texture)))

    def cell(kernel: Kernel) -> str:
        shape = f"{kernel.length:4.1f} x {kernel.width:5.2f}"
        return f"  {kernel.ratio:4.1f}:1 {_bar(kernel.ratio / longest, 12)} {shape}  "

    yield f"The ratio, then the length x width averaged, for a footprint of {found.asked:g} x 1"
    yield f"Angle  {'Turned on the screen':36}Turned in the texture"
    for on_screen, in_texture in zip(found.on_screen, found.in_texture, strict=True):
        yield f"{on_screen.angle:5g}{cell(on_screen)}{cell(in_texture)}"
    yield from describe_anisotropy(found)


def sections(found: Survey) -> dict[str, list[str]]:
    """Lines by heading."""
    parts = {
        "Driver": _driver(found),
        "Limits": _limits(found),
        "Precision": _precision(found),
        "sRGB": _srgb(found.srgb),
        "Level error by screen angle (in levels; above 0 blurs, below 0 aliases)": _level_error(found),
        "Blend between levels (the coarser level's weight)": _blend(found.blend),
        "Anisotropy delivered": _anisotropy(found.anisotropy),
    }
    return {title: [line.rstrip() for line in lines] for title, lines in parts.items()}
