"""Everything that can be measured about one pixel of a shot."""

from dataclasses import replace
from typing import Any

import numpy as np

from viewer.analysis.inspection.edges import described, find_edge
from viewer.analysis.inspection.maps import chosen_map, is_color, lit_material, maps_of
from viewer.analysis.inspection.results import Inspection, Numbers, Probe, Reads, Weight
from viewer.analysis.inspection.weighing import NoWeights, merged, not_linear, weigh
from viewer.analysis.truth import truth_pane
from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.averaging import is_plain
from viewer.rendering.displacement import displaces
from viewer.rendering.draws import Shot, shaped
from viewer.rendering.materials import SURFACE_VIEWS
from viewer.rendering.pane_images import check_available, render_shot
from viewer.rendering.readback.cropping import Cropped, cropped
from viewer.rendering.readback.lookups import Lookups, record
from viewer.rendering.readback.texels import Texels
from viewer.rendering.slots import bind_slot
from viewer.scene.material import Material, Role
from viewer.settings.records import Look

Pixel = tuple[int, int]
MOST_LOOKUPS = 4096
_AROUND = 4  # pixels each way; more than any pixel filter reaches
_OVERSHOOT = 1e-4  # more than rounding
_TOLERANCE = 1.5 / 255


def _numbers(values: np.ndarray) -> Numbers:
    # A user's filter may give NaN, which JSON cannot hold.
    return tuple(np.nan_to_num(np.asarray(values, np.float32)).tolist())


def _around(pixel: Pixel) -> Rect:
    return Rect(pixel[0] - _AROUND, pixel[1] - _AROUND, 2 * _AROUND + 1, 2 * _AROUND + 1)


def _unlit(shot: Shot) -> Shot:
    pane = shot.pane.with_look(view="unlit", displacement=displaces(shot.pane.look))
    return replace(shot, pane=pane, wireframe=False, numeric=False)


def check_pixel(pixel: Pixel, size: tuple[int, int]) -> None:
    if not Rect(0, 0, *size).contains(*pixel):
        raise InputError(
            f"pixel {pixel[0]},{pixel[1]} is outside the {size[0]}x{size[1]} picture, "
            f"whose pixels run from 0,0 to {size[0] - 1},{size[1] - 1}"
        )


def _on_material(near: Shot, lookups: Lookups, material: Material) -> np.ndarray:
    meshes = near.scene.model.meshes
    return np.isin(lookups.mesh, [n for n, each in enumerate(meshes) if each.material is material])


def _mean_lookup(device: Device, probe: Probe, near: Shot) -> Numbers | None:
    """The probe's map under this shot's filter, from the samples that fall on the probe's material."""
    mesh, texels = probe.inspection.mesh, probe.texels
    assert texels and mesh is not None
    found = record(device, near, Rect(*probe.inspection.pixel, 1, 1), True, (0, 2), texels.role)
    same = _on_material(near, found, probe.shot.scene.model.meshes[mesh].material)
    if not same.any():
        return None
    values = texels.as_read(found.filtered[same])
    return _numbers((values.clip(0) if is_color(texels.role) else values).mean(axis=0, dtype=float))


def _color(device: Device, probe: Probe, shot: Shot) -> Numbers | None:
    """None if this shot does not read the probe's map."""
    pixel, mesh = probe.inspection.pixel, probe.inspection.mesh
    with cropped(device, _unlit(shot), _around(pixel)) as near:
        if probe.role == "base" or mesh is None:
            return _numbers(render_shot(device, near.shot, Rect(*pixel, 1, 1))[0, 0])
        is_read = probe.role in lit_material(shot, mesh).slots
        return _mean_lookup(device, probe, near.shot) if is_read else None


def triangle_at(device: Device, shot: Shot, pixel: Pixel) -> tuple[int, int] | None:
    """The numbers of the mesh and of its triangle."""
    if not Rect(0, 0, *shot.size).contains(*pixel):
        return None
    with cropped(device, shot, _around(pixel)) as near:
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
        barycentric=_numbers(weights),
        screen_barycentric=_numbers(weights * w / (weights @ w)) if (w > 0).all() else None,
        inverse_w=float(1 / (weights @ w)),
        uv=_numbers(centre.uv[0]),
        tint=_numbers(centre.tint[0]),
    )


def _in_texture(inspection: Inspection, centre: Lookups, name: str, size: tuple[int, int]) -> Inspection:
    sides = np.nan_to_num(centre.derivatives[0]).astype(float) * size
    major, minor = np.linalg.svd(sides, compute_uv=False)
    return replace(
        inspection,
        texture=name,
        texture_size=size,
        texel=_numbers(centre.uv[0].astype(float) * size),
        d_dx=_numbers(sides[0]),
        d_dy=_numbers(sides[1]),
        axes=_numbers(np.array([major, minor])),
        anisotropy=float(max(major / max(minor, 1e-6 * major, 1e-30), 1)),
    )


def _checked_reads(
    device: Device, shot: Shot, material: Material, texels: Texels, lookups: Lookups
) -> tuple[Reads, ...]:
    """Weights are given only if, with the real texels, they make what the filter really made."""
    bound = bind_slot(device.textures, shot.pane, material, texels.role)
    reads = weigh(device, shot.pane, bound, texels, lookups.rows())
    terms = np.concatenate(
        [np.zeros((1, 4)), *(texels.gather(r.level, r.x, r.y) * r.weight[:, None] for r in reads)]
    )
    filtered = texels.as_read(lookups.filtered).mean(axis=0, dtype=float)
    # A grey's alpha is made up, and would ask that the weights sum to 1.
    terms, filtered = terms[:, : texels.channels], filtered[: texels.channels]
    error = np.abs(terms.sum(axis=0) - filtered).max()
    if not error <= _TOLERANCE * max(np.abs(terms).sum(axis=0).max(), 1):
        if shot.pane.filter.is_hardware:
            raise NoWeights("This sampler does not respond to single texels as it does to the texture.")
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
    same = _on_material(near, lookups, near.scene.model.meshes[mesh].material)
    if not same.any():
        raise NoWeights("None of this pixel's samples falls on the surface at its centre.")
    reads = _checked_reads(device, near, lit_material(near, mesh), probe.texels, lookups[same])
    shares = np.array([each.weight.sum() for each in reads])
    lod = float(shares @ [each.level for each in reads] / shares.sum()) if shares.sum() else None
    tint, note = lookups.tint[same].mean(axis=0), None
    made = tint * lookups.filtered.clip(0).mean(axis=0)
    holds_more = role == "base" and not np.allclose(made, inspection.color or 0, 0.004, _TOLERANCE)
    if not same.all():
        note = f"Only {same.mean():.0%} of this pixel's samples fall on this surface; the weights are theirs."
    elif pane.filter.needs == "table" and (np.abs(centre.derivatives[0]).sum(axis=0) > 1).any():
        note = "The box is larger than the texture, so its weights are shown folded into one repeat."
    elif is_color(role) and max(-lookups.filtered.min(), lookups.filtered[:, 3].max() - 1) > _OVERSHOOT:
        note = "The weights give a colour below 0 or an alpha outside 0 to 1, so the result was clamped."
    elif holds_more:
        note = "The pixel holds more than this lookup: another layer, or a surface behind it."
    return replace(
        probe,
        reads=reads,
        holds_more=holds_more,
        inspection=replace(inspection, linear=True, lod=lod, tint=_numbers(tint), note=note),
    )


def _looked_up(device: Device, shot: Shot, near: Cropped, pixel: Pixel, wanted: Role | None) -> Probe:
    around = _around(pixel)
    left, top = max(around.x, 0), max(around.y, 0)
    right, bottom = min(around.x + around.width, shot.size[0]), min(around.y + around.height, shot.size[1])
    region, index = (
        Rect(left, top, right - left, bottom - top),
        (pixel[1] - top) * (right - left) + pixel[0] - left,
    )
    color = _numbers(render_shot(device, near.shot, Rect(*pixel, 1, 1))[0, 0])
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
        probe = _with(probe, color=_mean_lookup(device, probe, near.shot))
    try:
        return _weighed(device, probe, near.shot, mesh, centre)
    except NoWeights as reason:
        return _with(probe, linear=reason.linear, note=str(reason))


def _with(probe: Probe, **found: Any) -> Probe:
    return replace(probe, inspection=replace(probe.inspection, **found))


def probe_pixel(device: Device, shot: Shot, pixel: Pixel, role: Role | None = None) -> Probe:
    """Of the map with this role; or, if the surface has none, of its first."""
    check_pixel(pixel, shot.size)
    check_available(device, shot.pane)
    with cropped(device, _unlit(shot), _around(pixel)) as near:
        probe = _looked_up(device, shot, near, pixel, role)
        edge = find_edge(device, near, probe, shot.pane.look)
    notes = [edge and described(edge), probe.inspection.note if probe.inspection.hit or not edge else None]
    return _with(probe, edge=edge, note=" ".join(filter(None, notes)) or None)


def with_truth(device: Device, probe: Probe, shared: Look) -> Probe:
    """The truth keeps its texels as the `shared` look does, whatever the pane's SPEC says."""
    look = replace(probe.shot.pane.look, storage=shared.storage, max_size=shared.max_size)
    edge = probe.inspection.edge
    if edge and look != probe.shot.pane.look:
        with cropped(device, _unlit(probe.shot), _around(probe.inspection.pixel)) as near:
            edge = replace(edge, reference=(find_edge(device, near, probe, look) or edge).reference)
    return _with(
        probe, edge=edge, reference=_color(device, probe, replace(probe.shot, pane=truth_pane(look)))
    )


def with_other(device: Device, probe: Probe, other: Shot) -> Probe:
    return _with(probe, versus=str(other.pane.spec), versus_color=_color(device, probe, other))


def with_reads(device: Device, probe: Probe) -> Probe:
    """Counts the texels that the pixel reads from all maps. The sampler's cannot be counted."""
    pane, pixel = probe.shot.pane, probe.inspection.pixel
    if pane.filter.is_hardware or not probe.inspection.hit:
        return probe
    view = pane.look.view if pane.look.view in SURFACE_VIEWS and probe.role == "base" else "shaded"
    # Each draw of a mean reads as much as the first.
    repeat = pane.filter.tags.get("repeat")
    once = replace(pane, parameters=tuple((k, 1 if k == repeat else v) for k, v in pane.parameters))
    with cropped(device, _unlit(probe.shot), _around(pixel)) as near:
        counted = replace(near.shot, pane=once.with_look(view=view), numeric=True)
        return _with(
            probe, reads=pane.repeats * _numbers(render_shot(device, counted, Rect(*pixel, 1, 1))[0, 0])[0]
        )


def listed_weights(probe: Probe) -> list[Weight]:
    """Heaviest first. The border's transparent black keeps its place outside the level."""
    texels, weights = probe.texels, []
    for reads in probe.reads:
        assert texels and probe.inspection.tint
        x, y, inside = texels.wrapped(reads.level, reads.x, reads.y)
        for each in merged([reads._replace(x=np.where(inside, x, reads.x), y=np.where(inside, y, reads.y))]):
            colors = texels.gather(each.level, each.x, each.y) * np.array(probe.inspection.tint)
            columns = each.x.tolist(), each.y.tolist(), each.weight.tolist(), map(tuple, colors.tolist())
            weights += [Weight(each.level, *row) for row in zip(*columns, strict=True)]
    return sorted(weights, key=lambda weight: -abs(weight.weight))
