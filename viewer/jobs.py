"""What the command line and the Python API share: a scene on the headless device, with warnings passed on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from viewer.gpu.device import Device
from viewer.gpu.headless import headless_device
from viewer.loaders.log import LoadLog
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import arrange
from viewer.rendering.panes import Pane
from viewer.rendering.preload import Preload
from viewer.rendering.scenes import load_scene
from viewer.scene.scene import Scene
from viewer.settings.records import Settings

Warn = Callable[[str], None]
Report = Callable[[float], None]


@contextmanager
def staged(
    settings: Settings, warn: Warn, log: LoadLog | None = None, only_as_set: bool = False
) -> Iterator[tuple[Device, Scene]]:
    """`log` is for a caller that follows the load, or wants to know its files.

    `only_as_set` promises that only the settings' own panes are drawn, so what they do not read is skipped.
    """
    # A mistyped filter should not have to wait for a long load.
    panes = [cell.pane for cell in arrange(settings)]
    log = log or LoadLog()
    scene = load_scene(settings, log, [pane.look for pane in panes] if only_as_set else ())
    log.progress("Preparing textures and shaders", 0.0)
    for message in log.warnings:
        warn(message)
    said = len(log.warnings)
    with headless_device() as device:
        device.show(scene)
        if only_as_set:
            preload(device, scene, panes, log)
        yield device, scene
        # Damage to an image is found only when it is first read.
        for message in (*log.warnings[said:], *device.take_warnings()):
            warn(message)


def preload(device: Device, scene: Scene, panes: Iterable[Pane], log: LoadLog | None = None) -> None:
    """Uploads what the panes read, on all cores. Without it, each texture is made when it is first drawn."""
    load, log = Preload(device.textures, scene, panes), log or LoadLog()
    before = log.activity, log.fraction
    try:
        while not load.is_done:
            log.progress(load.activity, load.progress)
            load.advance(0.1)
    finally:
        load.release()
        log.progress(*before)


@contextmanager
def rendered(
    settings: Settings, warn: Warn, report: Report | None = None, log: LoadLog | None = None
) -> Iterator[Canvas]:
    with staged(settings, warn, log, only_as_set=True) as (device, scene):
        canvas = Canvas(device)
        try:
            canvas.show(scene, settings)
            canvas.advance(report=report)
            yield canvas
        finally:
            canvas.release()


@contextmanager
def filmed(
    settings: Settings,
    frames: int,
    seconds: float | None,
    warn: Warn,
    report: Report,
    log: LoadLog | None = None,
) -> Iterator[tuple[float, Iterator[Canvas]]]:
    """The film's length, by default one period of the motion, and the canvas as each frame is finished."""
    with staged(settings, warn, log, only_as_set=True) as (device, scene):
        canvas, length = Canvas(device, "film"), seconds or scene.motion.period

        def draw(index: int) -> Canvas:
            canvas.show(scene, replace(settings, time=settings.time + length * index / frames))
            canvas.advance(report=lambda fraction: report((index + fraction) / frames))
            return canvas

        try:
            yield length, map(draw, range(frames))
        finally:
            canvas.release()
