"""What the viewer adds to the cost of drawing."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import moderngl

from benchmarks.bare import Bare
from benchmarks.data import FLOOR
from benchmarks.generated import stacked_floors
from benchmarks.rows import Row, time_ratio
from benchmarks.shots import UNLIT, load_shot, open_device, pane_job, through
from benchmarks.timing import interleaved
from viewer.gpu.device import Device
from viewer.rendering.canvas import Canvas
from viewer.scene.scene import Scene
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

_OVER_LAYERS = {"texture": "paving", "filter": "ewa", "eye": "0.3,1,0.2", "target": "1.5,0,-2"}


def _frame_job(stack: ExitStack, device: Device, scene: Scene, settings: Settings) -> Callable[[], None]:
    canvas = Canvas(device)
    stack.callback(canvas.release)
    # A canvas does not redraw a pane that is unchanged.
    frames = cycle([settings, replace(settings, time=0.001)])

    def draw() -> None:
        canvas.show(scene, next(frames))
        canvas.advance()
        canvas.compose()
        device.ctx.finish()

    return draw


def measure(folder: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        device, shot = open_device(stack), load_shot(FLOOR)

        large = replace(through(shot, "hw-trilinear"), size=(1280, 720))
        bare = Bare(stack, device.ctx, large, moderngl.LINEAR_MIPMAP_LINEAR)
        times = interleaved({"ours": pane_job(stack, device, large), "bare": bare.draw}, 60)
        yield time_ratio("A pane of `hw-trilinear` / a bare draw, 1280 x 720", times["ours"], times["bare"])

        panes = {
            "a": {"filter": "aniso"},
            "b": {"filter": "ewa"},
            "wipe": {"filter": "aniso", "versus": "ewa"},
        }
        settings = {name: apply_options(UNLIT, FLOOR | each) for name, each in panes.items()}
        times = interleaved({n: _frame_job(stack, device, shot.scene, s) for n, s in settings.items()}, 12)
        slower = max(times["a"], times["b"])
        yield time_ratio("A wipe of `aniso` and `ewa` / the slower alone", times["wipe"], slower)

        layered = {
            str(hidden): load_shot({**FLOOR, **_OVER_LAYERS, "source": stacked_floors(folder, hidden)})
            for hidden in (8, 1)
        }
        times = interleaved({name: pane_job(stack, device, each) for name, each in layered.items()}, 12)
        yield time_ratio("`ewa` with eight hidden layers / with one", times["8"], times["1"])

        bare = Bare(stack, device.ctx, shot, moderngl.LINEAR)
        truth = pane_job(stack, device, through(shot, "reference:samples=512"))
        times = interleaved({"ours": truth, "bare": lambda: bare.draw(512)}, 3)
        yield time_ratio("`reference` / 512 bare bilinear draws", times["ours"], times["bare"])
