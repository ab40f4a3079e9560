"""What is drawn into. Row 0 is the picture's top, so `gl_FragCoord` and `dFdy` run down the picture."""

import moderngl
import numpy as np

from viewer.errors import InputError
from viewer.gpu.depth import DepthCalls
from viewer.images.rect import Rect


class Target:
    """A colour texture and a depth buffer."""

    def __init__(
        self,
        ctx: moderngl.Context,
        size: tuple[int, int],
        dtype: str = "f4",
        depth: bool = True,
        samples: int = 0,
    ) -> None:
        largest = min(ctx.info["GL_MAX_TEXTURE_SIZE"], *ctx.info["GL_MAX_VIEWPORT_DIMS"])
        if max(size) > largest:
            raise InputError(f"size {size[0]}x{size[1]} is over this GPU's limit of {largest} a side")
        self.size = size
        self.whole = Rect(0, 0, *size)
        self.color = ctx.texture(size, 4, dtype=dtype, samples=samples)
        if not samples:
            self.color.filter = moderngl.NEAREST, moderngl.NEAREST
        self._ctx = ctx
        self._depth = ctx.depth_renderbuffer(size, samples=samples) if depth else None
        self.framebuffer = ctx.framebuffer(self.color, self._depth)
        self.depth_calls = DepthCalls(ctx)
        self._has_float_depth = False
        self._multisampled: Target | None = None
        self._doubled: Target | None = None

    def multisampled(self, count: int) -> "Target":
        """A target of the same size with this many samples a pixel, which lasts as long as this one."""
        if self._multisampled is None or self._multisampled.color.samples != count:
            self.drop_samples()
            self._multisampled = Target(self._ctx, self.size, samples=count)
        return self._multisampled

    def doubled(self) -> "Target":
        """A target of twice the width and height, which lasts as long as this one."""
        if self._doubled is None:
            self.drop_samples()
            self._doubled = Target(self._ctx, (2 * self.size[0], 2 * self.size[1]))
        return self._doubled

    def drop_samples(self) -> None:
        for each in filter(None, (self._multisampled, self._doubled)):
            each.release()
        self._multisampled = self._doubled = None

    def store_depth(self, as_float: bool) -> None:
        """As float32, or in 24 bits. A change loses the depths held."""
        if self._depth and as_float != self._has_float_depth:
            self.depth_calls.allocate(self._depth.glo, self.size, as_float, self.color.samples)
            self._has_float_depth = as_float

    def use(self, region: Rect | None = None) -> None:
        """Draws go here from now on, and touch only `region`."""
        self.framebuffer.scissor = region or self.whole
        self.framebuffer.use()

    def clear(self, region: Rect | None = None, color: tuple[float, ...] = (0, 0, 0, 0)) -> None:
        self.use(region)
        red, green, blue, alpha = color
        self.framebuffer.clear(red, green, blue, alpha, viewport=None if region == self.whole else region)

    def bind(self, unit: int) -> None:
        """For `texelFetch`. A mipmapping sampler left on the unit would make it read black."""
        self._ctx.clear_samplers(unit, unit + 1)
        self.color.use(unit)

    def read(self, region: Rect | None = None) -> np.ndarray:
        """height x width x 4, top row first."""
        region = region or self.whole
        pixels = np.empty(
            (region.height, region.width, 4), np.uint8 if self.color.dtype == "f1" else np.float32
        )
        self.framebuffer.read_into(pixels, viewport=region, components=4, dtype=self.color.dtype)
        return pixels

    def release(self) -> None:
        self.drop_samples()
        if self._ctx.fbo is self.framebuffer:
            # moderngl goes on rebinding the last framebuffer used, even once it is gone.
            self._ctx.extra = self._ctx.extra or self._ctx.simple_framebuffer((1, 1))
            self._ctx.extra.use()
        self.framebuffer.release()
        self.color.release()
        if self._depth:
            self._depth.release()
