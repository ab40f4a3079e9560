"""What `shading=per-tap` must refuse, and when it shares a pixel's taps among the pixel's quarters."""

from collections.abc import Iterator
from contextlib import contextmanager

import moderngl

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.panes import Pane
from viewer.scene.model import Model

# With fewer pixels a triangle than this, many taps would land beyond their own triangle.
_PIXELS_PER_TRIANGLE = 64
# At 80 bytes each. 3840 x 2160 just fits.
_MOST_QUARTERED = 2**23


def refuse_per_tap(pane: Pane) -> None:
    chosen, look = pane.filter, pane.look
    if chosen.tags.get("shading") != "per-tap":
        why = "the sampler blends its taps" if chosen.is_hardware else "it returns its taps blended"
        raise InputError(
            f"{chosen.name} cannot do shading=per-tap: {why} before they can be lit; use footprint, or ssaa"
        )
    if look.lean or look.toksvig:
        raise InputError(
            f"shading=per-tap cannot go with {'lean' if look.lean else 'toksvig'}=on: "
            "its taps already spread the highlight, which would be widened twice"
        )
    if look.alpha_mode in ("coverage", "hashed"):
        raise InputError(
            f"shading=per-tap cannot go with alpha-mode={look.alpha_mode}: "
            "its taps already give a cut-out's coverage; use alpha-mode=mask"
        )


def wants_quarters(device: Device, pane: Pane, model: Model, size: tuple[int, int], has_cuts: bool) -> bool:
    """Taps see only their own triangle: not its neighbours, nor what shows through its holes."""
    look, pixels, info = pane.look, size[0] * size[1], device.ctx.info
    # These have samples of their own, and a bell is not the sum of four quarters.
    if look.ssaa > 1 or look.msaa > 1 or look.taa or look.pixel_filter != "box":
        return False
    largest = min(info["GL_MAX_TEXTURE_SIZE"], *info["GL_MAX_VIEWPORT_DIMS"])
    fits = pixels <= _MOST_QUARTERED and 2 * max(size) <= largest
    return fits and (
        has_cuts or (model.triangle_count > 2 and model.triangle_count * _PIXELS_PER_TRIANGLE > pixels)
    )


@contextmanager
def in_quarters(device: Device, target: Target) -> Iterator[Target]:
    """A clear target of twice the size to draw into. Afterwards, `target`'s region holds its means."""
    region, quarters = Rect(*target.framebuffer.scissor), target.doubled()
    quarters.use(Rect(*(2 * value for value in region)))
    device.ctx.enable_only(moderngl.NOTHING)
    device.programs.get("passes/clear.frag").fill_viewport()
    yield quarters
    device.ctx.enable_only(moderngl.NOTHING)
    target.use(region)
    quarters.bind(0)
    average = device.programs.get("passes/average.frag", {"GRID": 2})
    average.set({"samples": 0, "origin": (0, 0), "weight": 0.25})
    average.fill_viewport()
