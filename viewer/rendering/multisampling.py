"""Multisampling (Akeley 1993, "RealityEngine Graphics"): a triangle is shaded once for each pixel, and
its colour goes to those of the pixel's samples that it covers."""

from collections.abc import Iterator
from contextlib import contextmanager

import moderngl

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.gpu.multisample import SampleCalls, balanced, most_samples
from viewer.gpu.targets import Target
from viewer.images.rect import Rect

# At 20 bytes each. 3840 x 2160 x 8 just fits.
_MOST_HELD = 2**26


class Multisampler:
    """Making one refuses what the driver cannot do."""

    def __init__(self, device: Device, count: int, size: tuple[int, int], adds_reads: bool) -> None:
        if count > (most := most_samples(device.ctx)):
            raise InputError(f"msaa={count} is unavailable: {device.name} has at most {most} samples a pixel")
        if size[0] * size[1] * count > _MOST_HELD:
            raise InputError(
                f"msaa={count} at {size[0]}x{size[1]} is over the limit of {_MOST_HELD:,} samples a picture"
            )
        self.count, self._ctx = count, device.ctx
        self.calls = SampleCalls(device.ctx)
        self._clear = device.programs.get("passes/clear.frag")
        self._resolve = device.programs.get("passes/resolve.frag", {"SAMPLES": count, "NUMERIC": adds_reads})

    @contextmanager
    def standing_in_for(self, target: Target) -> Iterator[Target]:
        """A clear target to draw into. Afterwards, `target`'s region holds the means of its samples."""
        region, samples = Rect(*target.framebuffer.scissor), target.multisampled(self.count)
        samples.use(region)
        self._ctx.enable_only(moderngl.NOTHING)
        self._clear.fill_viewport()
        # A driver may round the count up, as llvmpipe does 2 to 4. The surplus is left out of the mean.
        chosen = balanced(self.calls.places(), self.count)
        yield samples
        self._ctx.enable_only(moderngl.NOTHING)
        target.use(region)
        samples.bind(0)
        self._resolve.set({"samples": 0, "chosen": chosen})
        self._resolve.fill_viewport()
