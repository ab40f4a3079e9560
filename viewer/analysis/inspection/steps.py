"""The lookup from start to finish, in words and this pixel's numbers."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from viewer.analysis.inspection.maps import is_color, meaning
from viewer.analysis.inspection.one_frame import stage
from viewer.analysis.inspection.results import Numbers, Probe
from viewer.images.color import encode_srgb
from viewer.images.stack_blurs import LAYERS, blur_of
from viewer.settings.records import Look

_LISTED = 8


@dataclass(frozen=True)
class Step:
    title: str
    lines: list[str]
    colors: list[tuple[str, Numbers]] = field(default_factory=list)


def _row(values: Iterable[float] | None, digits: int = 3) -> str:
    return "(" + ", ".join(f"{round(value, digits) + 0.0:.{digits}f}" for value in values or ()) + ")"


def shown_bytes(color: Numbers, is_raw: bool) -> tuple[int, ...]:
    """As a screen shows it over black."""
    light = np.array(color[:3])
    return tuple(np.rint(255 * (light.clip(0, 1) if is_raw else encode_srgb(light))).astype(int).tolist())


def _surface(probe: Probe) -> Iterator[Step]:
    inspection, is_affine = probe.inspection, probe.shot.pane.look.interpolation == "affine"
    lines = [f"on screen {_row(inspection.screen_barycentric)}"] if inspection.screen_barycentric else []
    lines += [f"1/w = {inspection.inverse_w:.4g}", f"on the surface {_row(inspection.barycentric)}"]
    yield Step(f"Barycentric coordinates in triangle {inspection.triangle}", lines)
    manner = "affine" if is_affine else "perspective-correct"
    manner = "from the mirrored ray" if probe.role == "environment" else manner
    title = "Texture coordinates" + ("" if probe.role == "base" else f" of the {probe.role} map")
    yield Step(title, [f"(u, v) = {_row(inspection.uv, 4)}, {manner}"])


def _footprint(probe: Probe) -> Iterator[Step]:
    inspection = probe.inspection
    assert probe.texels and inspection.d_dx and inspection.d_dy and inspection.axes and inspection.texel
    assert inspection.anisotropy
    yield Step(
        "Derivatives, in texels a pixel",
        [
            f"(du/dx, dv/dx) = {_row(inspection.d_dx, 2)}",
            f"(du/dy, dv/dy) = {_row(inspection.d_dy, 2)}",
            "ellipse {:.2f} by {:.2f}, or {:.1f} to 1".format(*inspection.axes, inspection.anisotropy),
        ],
    )
    lengths = math.hypot(*inspection.d_dx), math.hypot(*inspection.d_dy)
    level = math.log2(max(*lengths, 1e-9))
    lines = [
        f"L = max({lengths[0]:.2f}, {lengths[1]:.2f}) = {max(lengths):.2f}",
        f"d = log2 L = {level:.2f}: {'minified' if level > 0 else 'magnified'}",
    ]
    if inspection.lod is not None:
        lines.append(f"the filter read level {inspection.lod:.2f}")
    for reads in probe.reads if probe.texels.recipe.stack else ():
        count, blur = len(reads.taps), blur_of(reads.level * LAYERS + reads.layer)
        name = probe.texels.name(reads.level, reads.layer)
        lines.append(f"{count:,} tap{'s' * (count != 1)} on {name}: sigma {blur:.2f}")
    origin = (
        f"each level has {LAYERS} Gaussian blurs"
        if probe.texels.recipe.stack
        else f"the mip levels are {probe.levels}"
    )
    yield Step("Level", [*lines, origin])
    sizes, lines = probe.texels.sizes, []
    for number in sorted({0, *(reads.level for reads in probe.reads)}):
        place = np.multiply(inspection.texel, sizes[number]) / sizes[0]
        lines.append(
            f"level {number}, {sizes[number][0]} \u00d7 {sizes[number][1]}: {_row(place.tolist(), 2)}"
        )
    yield Step("Texel coordinates", lines)


def _blend(probe: Probe) -> Iterator[Step]:
    texels = probe.texels
    assert texels
    needed, blend, heaviest = [], [], []
    for level, x, y, weight, layer, _ in probe.reads:
        colors, name = texels.gather(level, x, y, layer), texels.name(level, layer)
        span = f"x {x.min()} to {x.max()}, y {y.min()} to {y.max()}"
        needed.append(f"{len(x):,} on {name}: {span}")
        if abs(share := weight.sum()) > 1e-9:
            mean = meaning(probe.role, tuple((weight @ colors / share).tolist()))
            blend.append(f"{name}: {share:.3f} \u00d7 {_row(mean[:3])}")
        x, y, _ = texels.wrapped(level, x, y)
        for n in np.argsort(-np.abs(weight), kind="stable")[:_LISTED]:
            label = f"{weight[n]:#.3g} of ({x[n]}, {y[n]}), {name}"
            heaviest.append((abs(weight[n]), label, tuple(colors[n].tolist())))
    count = sum(len(reads.x) for reads in probe.reads)
    yield Step("Texels needed, before wrapping", needed)
    listed = [entry[1:] for entry in sorted(heaviest, key=lambda entry: -entry[0])[:_LISTED]]
    yield Step(
        "Their values" + (f": the heaviest {_LISTED} of {count:,}" if count > _LISTED else ""), [], listed
    )
    if probe.inspection.tint and not np.allclose(probe.inspection.tint, 1, atol=1e-3):
        blend.append(f"times the material's {_row(probe.inspection.tint)}")
    total = sum(reads.weight.sum() for reads in probe.reads)
    yield Step("The blend", [*blend, f"the weights sum to {total:.3f}"])


def _difference(probe: Probe, color: Numbers, truth: Numbers) -> str:
    """In the map's own terms."""
    if is_color(probe.role):
        errors = np.subtract(shown_bytes(color, probe.is_raw), shown_bytes(truth, probe.is_raw))
        return f"{np.abs(errors).max()} of 255"
    found, right = (np.array(meaning(probe.role, each)) for each in (color, truth))
    if probe.role != "normal":
        return f"{abs(found[0] - right[0]):.3f}"
    angle = math.degrees(math.atan2(np.linalg.norm(np.cross(found, right)), found @ right))
    return f"{angle:.1f} degrees, and {abs(np.linalg.norm(found) - np.linalg.norm(right)):.3f} in length"


def _verdicts(probe: Probe, other_name: str) -> Iterator[str]:
    inspection, pane = probe.inspection, probe.shot.pane
    truth, edge = inspection.reference, inspection.edge
    if truth is None:
        return

    def verdict(name: str, look: Look, color: Numbers) -> str:
        name, gap = name + stage(look), _difference(probe, color, truth)
        return f"with the edge, {name} differs from the truth by {gap}" if edge else f"{name} is off by {gap}"

    if inspection.color:
        # A pane that takes several samples has mixed the sides too.
        is_alone = pane.look.ssaa == pane.look.msaa == 1 and not (pane.filter.is_truth or probe.holds_more)
        alone = ""
        if edge and edge.reference and is_alone:
            alone = f"; on this surface alone, by {_difference(probe, inspection.color, edge.reference)}"
        yield verdict(pane.label, pane.look, inspection.color) + alone
    if probe.other and not inspection.versus_color:
        yield f"{other_name} does not read this map here"
    elif probe.other and probe.other.render_scale != pane.look.render_scale:
        yield f"{other_name} is drawn at another size, so this is not its truth"
    elif probe.other and inspection.versus_color:
        yield verdict(other_name, probe.other, inspection.versus_color)


def _result(probe: Probe) -> Step:
    inspection = probe.inspection
    panes = [
        (probe.shot.pane.label, inspection.color),
        (Path(inspection.versus or "").name, inspection.versus_color),
    ]
    colors = [
        (name, color) for name, color in (panes[0], ("ground truth", inspection.reference), panes[1]) if color
    ]
    lines = [inspection.note] if inspection.note else []
    lines += _verdicts(probe, panes[1][0])
    if inspection.reads is not None:
        lines.append(f"texel reads, of all maps together: {inspection.reads:,.0f}")
    return Step("Result", lines, colors)


def steps(probe: Probe) -> list[Step]:
    return [
        *(_surface(probe) if probe.inspection.hit else ()),
        *(_footprint(probe) if probe.texels else ()),
        *(_blend(probe) if probe.reads else ()),
        _result(probe),
    ]
