"""Batches of chosen lookups, run through the fixed-function sampler."""

import math
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.rawgl import RawGL
from viewer.gpu.targets import Target


@dataclass(frozen=True)
class Lookups:
    """Positions and derivatives are in level-0 texels."""

    pyramid: list[np.ndarray]  # each level is height x width x 4
    storage: str
    at: np.ndarray  # N x 2
    footprints: np.ndarray | None = None  # N x 2 x 2: the derivative along screen x, then along y
    level: np.ndarray | float = 0.0  # given to textureLod when there are no footprints
    anisotropy: float = 1.0


# Gives N x 4 colours.
Sampler = Callable[[Lookups], np.ndarray]


def run_lookups(device: Device, lookups: Lookups) -> np.ndarray:
    ctx, count = device.ctx, len(lookups.at)
    sizes = [(level.shape[1], level.shape[0]) for level in lookups.pyramid]
    side = math.ceil(math.sqrt(count))
    positions, derivatives = np.zeros((2, side * side, 4), np.float32)
    positions[:count, :2] = lookups.at / sizes[0]
    positions[:count, 2] = lookups.level
    if lookups.footprints is not None:
        derivatives[:count] = (lookups.footprints / sizes[0]).reshape(count, 4)

    with ExitStack() as stack:
        gl = RawGL(ctx)
        pyramid = gl.pyramid(sizes, lookups.storage)
        stack.callback(pyramid.release)
        for level, texels in enumerate(lookups.pyramid):
            gl.write(pyramid, level, (0, 0), texels)
        sampler = gl.sampler("linear-mipmap-linear", "linear", ("repeat", "repeat"))
        stack.callback(sampler.release)
        if lookups.anisotropy > 1:
            sampler.anisotropy = lookups.anisotropy
        target = Target(ctx, (2 * side, 2 * side), depth=False)
        stack.callback(target.release)

        ctx.clear_samplers(0, 3)
        for unit, values in ((1, positions), (2, derivatives)):
            table = ctx.texture((side, side), 4, values, dtype="f4")
            stack.callback(table.release)
            table.use(unit)
        pyramid.use(0)
        sampler.use(0)
        defines = {"EXPLICIT_LEVEL": int(lookups.footprints is None)}
        program = device.programs.get("passes/sampler-lookups.frag", defines)
        program.set({"pyramid": 0, "positions": 1, "derivatives": 2})
        ctx.enable_only(moderngl.NOTHING)
        target.use()
        program.fill_viewport()
        return target.read()[::2, ::2].reshape(-1, 4)[:count].astype(np.float64)
