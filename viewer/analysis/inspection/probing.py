"""Everything that can be measured about one pixel of a shot."""

from dataclasses import replace
from typing import Any

import numpy as np

from viewer.analysis.inspection.edges import described, find_edge
from viewer.analysis.inspection.maps import chosen_map, is_color, lit_material, maps_of
from viewer.analysis.inspection.measures import around, color_at, mean_lookup, numbers, on_material, reads_at
from viewer.analysis.inspection.one_frame import as_drawn, left_out, left_out_of_other, unlit
from viewer.analysis.inspection.results import Inspection, Pixel, Probe, Reads, Weight
from viewer.analysis.inspection.weighing import NoWeights, merged, not_linear, weigh
from viewer.analysis.truth import truth_pane
from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.averaging import is_plain
from viewer.rendering.draws import Shot, shaped
from viewer.rendering.pane_images import check_available, render_shot
from viewer.rendering.readback.cropping import Cropped, cropped
from viewer.rendering.readback.lookups import Lookups, record
from viewer.rendering.readback.texels import Texels
from viewer.rendering.slots import bind_slot
from viewer.scene.material import Material, Role
from viewer.settings.records import Look

MOST_LOOKUPS = 4096
_OVERSHOOT = 1e-4  # more than rounding
_TOLERANCE = 1.5 / 255


def check_pixel(pixel: Pixel, size: tuple[int, int]) -> None:
    if not Rect(0, 0, *size).contains(*pixel):
        raise InputError(
            f"pixel {pixel[0]},{pixel[1]} is outside the {size[0]}x{size[1]} picture, "
            f"whose pixels run from 0,0 to {size[0] - 1},{size[1] - 1}"
        )


def triangle_at(device: Device, shot: Shot, pixel: Pixel) -> tuple[int, int] | None:
    """The numbers of the mesh and of its triangle."""
    if not Rect(0, 0, *shot.size).contains(*pixel):
        return None
    with cropped(device, shot, around(pixel)) as near:
        found = record(device, near.shot, Rect(*pixel, 1, 1), parts=(0, 1))
    mesh = int(found.mesh[0])
    return None if mesh < 0 else (near.meshes[mesh], int(near.triangles[mesh][found.triangle[0]]))


def _on_triangle(shot: Shot, inspection: Inspection, centre: Lookups) -> Inspection:
    mesh = shot.scene.model.meshes[inspection.mesh or 0]
    corners = mesh.positions[mesh.triangles[inspection.triangle]].astype(float)
    along = np.linalg.lstsq((corners[1:] - corners[0]).T, centre.position[0] - corners[0], rcond=None)[0]
    weights = np.array([1 - along.sum(), *along])
    w = corners @ shot.to_clip()[3, :3] + shot.to_clip()[3, 3]
    return replace(
        inspection,
        barycentric=numbers(weights),
        screen_barycentric=numbers(weights * w / (weights @ w)) if (w > 0).all() else None,
        inverse_w=float(1 / (weights @ w)),
        uv=numbers(centre.uv[0]),
        tint=numbers(centre.tint[0]),
    )


def _in_texture(inspection: Inspection, centre: Lookups, name: str, size: tuple[int, int]) -> Inspection:
    sides = np.nan_to_num(centre.derivatives[0]).astype(float) * size
    major, minor = np.linalg.svd(sides, compute_uv=False)
    return replace(
        inspection,
        texture=name,
        texture_size=size,
        texel=numbers(centre.uv[0].astype(float) * size),
        d_dx=numbers(sides[0]),
        d_dy=numbers(sides[1]),
        axes=numbers(np.array([major, minor])),
        anisotropy=float(max(major / max(minor, 1e-6 * major, 1e-30), 1)),
    )


def _checked_reads(
    device: Device, shot: Shot, material: Material, texels: Texels, lookups: Lookups
) -> tuple[Reads, ...]:
    """Weights are given only if, with the real texels, they make what the filter really made."""
    bound = bind_slot(device.textures, shot.pane, material, texels.role)
    reads = weigh(device, shot.pane, bound, texels, lookups.rows())
    terms = np.concatenate(
        [np.zeros((1, 4)), *(texels.gather(r.level, r.x, r.y, r.layer) * r.weight[:, None] for r in reads)]
    )
    filtered = texels.as_read(lookups.filtered).mean(axis=0, dtype=float)
    # A grey's alpha is made up, and would ask that the weights sum to 1.
    terms, filtered = terms[:, : texels.channels], filtered[: texels.channels]
    error = np.abs(terms.sum(axis=0) - filtered).max()
    if not error <= _TOLERANCE * max(np.abs(terms).sum(axis=0).max(), 1):
        if shot.pane.filter.is_hardware:
            raise NoWeights("This sampler does not respond to single texels as it does to the texture.")
        if bound.recipe.tiles:
            raise NoWeights(
                "clamp-tile chose this tile by the triangle, so the lookup cannot be repeated alone."
            )
        raise not_linear(shot.pane)
    return reads


def _weighed(device: Device, probe: Probe, near: Shot, mesh: int, centre: Lookups) -> Probe:
    pane, inspection, role = near.pane, probe.inspection, probe.role
    assert probe.texels
    if pane.repeats * pane.look.ssaa**2 > MOST_LOOKUPS:
        raise NoWeights(f"This pixel is the mean of more than {MOST_LOOKUPS} lookups, too many to follow.")
    lookups = centre
    if not is_plain(near):
        # The truth has no use for derivatives.
        parts = range(4 if pane.filter.is_truth else 7)
        lookups = record(device, near, Rect(*inspection.pixel, 1, 1), True, parts, role)
    same = on_material(near, lookups, near.scene.model.meshes[mesh].material)
    if not same.any():
        raise NoWeights("None of this pixel's samples falls on the surface at its centre.")
    reads = _checked_reads(device, near, lit_material(near, mesh), probe.texels, lookups[same])
    shares = np.array([each.weight.sum() for each in reads])
    levels = [each.level + each.layer / probe.texels.recipe.layers for each in reads]
    lod = float(shares @ levels / shares.sum()) if shares.sum() else None
    tint, note = lookups.tint[same].mean(axis=0), None
    made = tint * lookups.filtered.clip(0).mean(axis=0)
    holds_more = role == "base" and not np.allclose(made, inspection.color or 0, 0.004, _TOLERANCE)
    if not same.all():
        note = f"Only {same.mean():.0%} of this pixel's samples fall on this surface; the weights are theirs."
    elif pane.filter.needs == "table" and (np.abs(centre.derivatives[0]).sum(axis=0) > 1).any():
        note = "The box is larger than the texture, so its weights are shown folded into one repeat."
    elif pane.filter.is_stacked and "border" in probe.texels.wrap and shares.sum() < 0.999:
        note = "Each tap is scaled by its share inside the border, so the weights sum to less than 1."
    elif is_color(role) and max(-lookups.filtered.min(), lookups.filtered[:, 3].max() - 1) > _OVERSHOOT:
        note = "The weights give a colour below 0 or an alpha outside 0 to 1, so the result was clamped."
    elif holds_more and pane.look.msaa > 1:
        note = "The pixel holds more than this lookup: under msaa, each triangle in it makes its own."
    elif holds_more:
        note = "The pixel holds more than this lookup: another layer, or a surface behind it."
    return replace(
        probe,
        reads=reads,
        holds_more=holds_more,
        inspection=replace(inspection, linear=True, lod=lod, tint=numbers(tint), note=note),
    )


def _looked_up(device: Device, shot: Shot, near: Cropped, pixel: Pixel, wanted: Role | None) -> Probe:
    x, y, width, height = around(pixel)
    left, top = max(x, 0), max(y, 0)
    region = Rect(left, top, min(x + width, shot.size[0]) - left, min(y + height, shot.size[1]) - top)
    index = (pixel[1] - top) * region.width + pixel[0] - left
    color = numbers(render_shot(device, near.shot, Rect(*pixel, 1, 1))[0, 0])
    inspection = Inspection(False, str(shot.pane.spec), pixel, color=color)
    found = record(device, near.shot, region)
    mesh = int(found.mesh[index])
    if mesh < 0:
        return Probe(shot, replace(inspection, note="This pixel shows the background."))
    material = lit_material(near.shot, mesh)
    role = chosen_map(material, wanted)
    if role != "base":
        found = record(device, near.shot, region, role=role)
    centre = found[index : index + 1]
    triangle = int(near.triangles[mesh][centre.triangle[0]])
    inspection = replace(
        inspection, hit=True, mesh=near.meshes[mesh], triangle=triangle, maps=[*maps_of(material)]
    )
    inspection = _on_triangle(shaped(device, shot), inspection, centre)
    if role not in material.slots:
        return Probe(shot, replace(inspection, note="This surface has no 2D base-colour texture."))

    texels = Texels(device, near.shot.pane, material, role)
    inspection = _in_texture(replace(inspection, map=role), centre, texels.image.name, texels.sizes[0])
    probe = Probe(
        shot, inspection, texels, samples=found.uv[found.mesh == mesh].astype(float) * texels.sizes[0]
    )
    if role != "base":
        probe = _with(probe, color=mean_lookup(device, probe, near.shot, pixel))
    try:
        return _weighed(device, probe, near.shot, mesh, centre)
    except NoWeights as reason:
        return _with(probe, linear=reason.linear, note=str(reason))


def _with(probe: Probe, **found: Any) -> Probe:
    return replace(probe, inspection=replace(probe.inspection, **found))


def _noted(probe: Probe, *sentences: str | None) -> Probe:
    return _with(probe, note=" ".join(filter(None, sentences)) or None)


def probe_pixel(device: Device, shot: Shot, pixel: Pixel, role: Role | None = None) -> Probe:
    """Of the map with this role; or, if the surface has none, of its first."""
    check_pixel(pixel, shot.size)
    check_available(device, shot.pane)
    drawn, at = as_drawn(shot, pixel)
    with cropped(device, unlit(drawn), around(at)) as near:
        probe = _looked_up(device, drawn, near, at, role)
        edge = find_edge(device, near, probe, at, drawn.pane.look)
    probe = _with(replace(probe, shot=shot), pixel=pixel, edge=edge)
    # An edge's own sentence names the background.
    own = probe.inspection.note if probe.inspection.hit or not edge else None
    return _noted(probe, described(edge) if edge else None, own, *left_out(probe))


def with_truth(device: Device, probe: Probe, shared: Look) -> Probe:
    """The truth keeps its texels as the `shared` look does, whatever the pane's SPEC says."""
    drawn, at = as_drawn(probe.shot, probe.inspection.pixel)
    look = replace(drawn.pane.look, storage=shared.storage, max_size=shared.max_size)
    edge = probe.inspection.edge
    if edge and look != drawn.pane.look:
        with cropped(device, unlit(drawn), around(at)) as near:
            edge = replace(edge, reference=(find_edge(device, near, probe, at, look) or edge).reference)
    return _with(
        probe, edge=edge, reference=color_at(device, probe, replace(drawn, pane=truth_pane(look)), at)
    )


def with_other(device: Device, probe: Probe, other: Shot) -> Probe:
    color = color_at(device, probe, *as_drawn(other, probe.inspection.pixel))
    probe = _with(replace(probe, other=other.pane.look), versus=str(other.pane.spec), versus_color=color)
    return _noted(probe, probe.inspection.note, *left_out_of_other(probe))


def with_reads(device: Device, probe: Probe) -> Probe:
    """Counts the texels that the pixel reads from all maps. The sampler's cannot be counted."""
    pane = probe.shot.pane
    if pane.filter.is_hardware or not probe.inspection.hit:
        return probe
    view = "unlit" if (pane.look.view, probe.role) == ("unlit", "base") else "shaded"
    return _with(probe, reads=reads_at(device, *as_drawn(probe.shot, probe.inspection.pixel), view))


def listed_weights(probe: Probe) -> list[Weight]:
    """Heaviest first. The border's transparent black keeps its place outside the level."""
    texels, weights = probe.texels, []
    for reads in probe.reads:
        assert texels and probe.inspection.tint
        x, y, inside = texels.wrapped(reads.level, reads.x, reads.y)
        for each in merged([reads._replace(x=np.where(inside, x, reads.x), y=np.where(inside, y, reads.y))]):
            colors = texels.gather(each.level, each.x, each.y, each.layer) * np.array(probe.inspection.tint)
            columns = each.x.tolist(), each.y.tolist(), each.weight.tolist(), map(tuple, colors.tolist())
            weights += [Weight(each.level, *row, layer=each.layer) for row in zip(*columns, strict=True)]
    return sorted(weights, key=lambda weight: -abs(weight.weight))
