"""Options as shots, and shots as jobs to time."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from benchmarks.rows import Skipped
from viewer.gpu.device import Device
from viewer.gpu.headless import headless_device
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.panes import resolve_pane
from viewer.rendering.scenes import load_scene
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options, parse_specs
from viewer.settings.records import Look, Settings

UNLIT = Settings(look=Look(view="unlit"))


def open_device(stack: ExitStack) -> Device:
    device = stack.enter_context(headless_device())
    if not device.has_anisotropy:
        raise Skipped(f"{device.name} has no anisotropic filtering to compare with")
    return device


def load_shot(options: Mapping[str, Any]) -> Shot:
    settings = apply_options(UNLIT, options)
    scene = load_scene(settings, LoadLog())
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    return Shot(scene, resolve_pane(settings.filter, settings.look), camera, settings.size)


def through(shot: Shot, spec: str) -> Shot:
    return replace(shot, pane=resolve_pane(parse_specs(spec)[0], UNLIT.look))


def pane_job(stack: ExitStack, device: Device, shot: Shot) -> Callable[[], None]:
    """What a frame costs for one pane, Python included."""
    image = PaneImage(device, shot.size)
    stack.callback(image.release)

    def draw() -> None:
        image.start(shot)
        image.finish()

    return draw
