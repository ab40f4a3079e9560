"""What a shot makes of one pixel: its colour, the value of one map, and its count of reads."""

from dataclasses import replace

import numpy as np

from viewer.analysis.inspection.maps import is_color, lit_material
from viewer.analysis.inspection.one_frame import unlit
from viewer.analysis.inspection.results import Numbers, Pixel, Probe
from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.readback.cropping import cropped
from viewer.rendering.readback.lookups import Lookups, record
from viewer.scene.material import Material

_AROUND = 4  # pixels each way; more than any pixel filter reaches


def numbers(values: np.ndarray) -> Numbers:
    # A user's filter may give NaN, which JSON cannot hold.
    return tuple(np.nan_to_num(np.asarray(values, np.float32)).tolist())


def around(pixel: Pixel) -> Rect:
    return Rect(pixel[0] - _AROUND, pixel[1] - _AROUND, 2 * _AROUND + 1, 2 * _AROUND + 1)


def on_material(near: Shot, lookups: Lookups, material: Material) -> np.ndarray:
    meshes = near.scene.model.meshes
    return np.isin(lookups.mesh, [n for n, each in enumerate(meshes) if each.material is material])


def mean_lookup(device: Device, probe: Probe, near: Shot, pixel: Pixel) -> Numbers | None:
    """The probe's map under this shot's filter, from the samples that fall on the probe's material."""
    mesh, texels = probe.inspection.mesh, probe.texels
    assert texels and mesh is not None
    found = record(device, near, Rect(*pixel, 1, 1), True, (0, 2), texels.role)
    same = on_material(near, found, probe.shot.scene.model.meshes[mesh].material)
    if not same.any():
        return None
    values = texels.as_read(found.filtered[same])
    return numbers((values.clip(0) if is_color(texels.role) else values).mean(axis=0, dtype=float))


def color_at(device: Device, probe: Probe, shot: Shot, pixel: Pixel) -> Numbers | None:
    """The unlit pixel, or the lookup of any other map than the base. None if the shot does not read it."""
    mesh = probe.inspection.mesh
    with cropped(device, unlit(shot), around(pixel)) as near:
        if probe.role == "base" or mesh is None:
            return numbers(render_shot(device, near.shot, Rect(*pixel, 1, 1))[0, 0])
        is_read = probe.role in lit_material(shot, mesh).slots
        return mean_lookup(device, probe, near.shot, pixel) if is_read else None


def reads_at(device: Device, shot: Shot, pixel: Pixel, view: str) -> float:
    pane, repeat = shot.pane, shot.pane.filter.tags.get("repeat")
    # Each draw of a mean reads as much as the first.
    once = replace(pane, parameters=tuple((k, 1 if k == repeat else v) for k, v in pane.parameters))
    with cropped(device, unlit(shot), around(pixel)) as near:
        counted = replace(near.shot, pane=once.with_look(view=view), numeric=True)
        return pane.repeats * numbers(render_shot(device, counted, Rect(*pixel, 1, 1))[0, 0])[0]
