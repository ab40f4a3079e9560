"""`inspect`, headless."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral
from typing import Any

from viewer.analysis.inspection.maps import check_map, meaning
from viewer.analysis.inspection.probing import (
    check_pixel,
    listed_weights,
    probe_pixel,
    with_other,
    with_reads,
    with_truth,
)
from viewer.analysis.inspection.results import Inspection, Pixel, Probe
from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.jobs import Warn, preload, staged
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.layouts import right_spec
from viewer.rendering.panes import resolve_pane
from viewer.scene.material import Role
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings


def parse_pixel(value: Any) -> Pixel:
    if isinstance(value, str) and (match := re.fullmatch(r" *(-?\d{1,9}) *, *(-?\d{1,9}) *", value)):
        return int(match[1]), int(match[2])
    if hasattr(value, "__len__") and len(value) == 2 and all(isinstance(each, Integral) for each in value):
        return int(value[0]), int(value[1])
    raise InputError(f"pixel must be two whole numbers, X,Y, not '{value}'")


@contextmanager
def inspected(
    settings: Settings, pixel: Pixel, warn: Warn, log: LoadLog | None = None, role: Role | None = None
) -> Iterator[tuple[Device, Probe]]:
    """The left pane's pixel, with each pane at the picture's full size."""
    check_pixel(pixel, settings.size)
    with staged(settings, warn, log) as (device, scene):
        camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
        shot = Shot(scene, resolve_pane(settings.filter, settings.look), camera, settings.size)
        preload(device, scene, [shot.pane], log)
        probe = probe_pixel(device, shot, pixel, role)
        if role and probe.inspection.mesh is not None:
            check_map(shot, probe.inspection.mesh, role)
        probe = with_reads(device, with_truth(device, probe, settings.look))
        if settings.versus:
            probe = with_other(
                device, probe, replace(shot, pane=resolve_pane(right_spec(settings), settings.look))
            )
        yield device, probe


def in_full(probe: Probe) -> Inspection:
    found = probe.inspection
    colors = found.color, found.reference, found.versus_color
    value, reference, versus = (color and meaning(found.map, color) for color in colors)
    found = replace(found, value=value, reference_value=reference, versus_value=versus)
    taps = [tap for reads in probe.reads for tap in reads.taps]
    return replace(found, weights=listed_weights(probe), levels=probe.levels, taps=taps)
