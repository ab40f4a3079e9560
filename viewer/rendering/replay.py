"""Experiments on recorded lookups: what a shader reads, and how the sampler weighs its texels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.storage import Pyramid
from viewer.gpu.targets import Target
from viewer.rendering.panes import Pane
from viewer.rendering.slots import BoundSlot, filter_defines, filter_uniforms, use_slots

Run = Callable[[], np.ndarray]
TEXEL, TAP, TABLE, SLICE = 1, 2, 3, 4
_QUADS_A_DRAW = 1 << 18
# In texels. It settles ties as the sampler did, however float32 rounds; the weights it adds are dropped.
_NUDGE, _NEGLIGIBLE = 1e-5, 4e-5
_IN_PLACE = {"reach": 0, "texel_size": (0.0, 0.0)}


class Trace(NamedTuple):
    """Arrays of lookups x reads. A lookup with fewer reads than the most has kind 0 for the rest."""

    weight: np.ndarray
    place: np.ndarray  # x 2: a texel, a uv or a corner of the table
    level: np.ndarray  # of a stack's slice, with its layer in thirds
    kind: np.ndarray
    is_linear: bool


class Replay:
    """Runs a pane's filter on rows of lookups, with no scene."""

    def __init__(self, device: Device, pane: Pane, bound: BoundSlot) -> None:
        self._device, self._pane, self._bound = device, pane, bound
        self._largest = device.textures.largest // 2

    @contextmanager
    def _staged(self, bound: BoundSlot, rows: np.ndarray, columns: int, **switches: Any) -> Iterator[Run]:
        """Gives a function that draws: lookups x columns x 4. Upper-case switches are defines."""
        device = self._device
        defines = filter_defines(self._pane, [bound]) | {k: v for k, v in switches.items() if k.isupper()}
        uniforms = {name: value for name, value in switches.items() if name not in defines}
        program = device.programs.get("passes/replay.frag", defines, self._pane)
        data = device.ctx.texture((4, len(rows)), 4, np.ascontiguousarray(rows, np.float32), dtype="f4")
        target = Target(device.ctx, (2 * columns, 2 * len(rows)), depth=False)
        unit = use_slots(device.textures, program, {"base_map": bound})
        device.ctx.clear_samplers(unit, unit + 1)
        data.use(unit)
        program.set({**filter_uniforms(self._pane), **_IN_PLACE, **uniforms, "lookups": unit})
        target.use()
        device.ctx.enable_only(moderngl.NOTHING)
        odd = rows[:, 3, 2:].astype(int) & 1

        def run() -> np.ndarray:
            program.fill_viewport()
            quads = target.read().reshape(len(rows), 2, columns, 2, 4)
            return quads[np.arange(len(rows)), odd[:, 1], :, odd[:, 0]]

        try:
            yield run
        finally:
            target.release()
            data.release()

    def _run(self, bound: BoundSlot, rows: np.ndarray, columns: int, **switches: Any) -> np.ndarray:
        results = []
        height = min(max(_QUADS_A_DRAW // columns, 1), self._largest)
        for first in range(0, len(rows), height):
            with self._staged(bound, rows[first : first + height], columns, **switches) as run:
                results.append(run())
        return np.concatenate(results)

    @contextmanager
    def _lit(self, level: int, at: tuple[int, int]) -> Iterator[None]:
        raw, texture = self._device.textures.raw, self._blank.texture
        raw.write(texture, level, at, np.ones((1, 1, 1), np.float32))
        try:
            yield
        finally:
            raw.write(texture, level, at, np.zeros((1, 1, 1), np.float32))

    @cached_property
    def _blank(self) -> Pyramid:
        return self._device.textures.blank(self._bound.slot.image, self._bound.recipe)

    def values(self, rows: np.ndarray) -> np.ndarray:
        """What the filter makes of each lookup."""
        return self._run(self._bound, rows, 1, TAPS=False)[:, 0]

    def trace(self, rows: np.ndarray) -> Trace | None:
        """None if a lookup makes more reads than a target has room for."""
        most = int(self._run(self._bound, rows, 1, TRACING=1)[..., 3].max())
        if most >= self._largest:
            return None
        found = self._run(self._bound, rows, most + 1, TRACING=1).astype(np.float64)
        mixed, reads = found[:, 0, :3], found[:, 1:]
        # The values that lib/trace.glsl gives the reads all at once.
        values = (np.arange(most)[:, None] * [37, 59, 83] + [11, 5, 23]) % 97 / 97
        is_linear = bool(np.abs(reads[..., 0] @ values - mixed).max() < 2e-3)
        return Trace(reads[..., 0], reads[..., 1:3], reads[..., 3] % 32, reads[..., 3] // 32, is_linear)

    def impulses(self, rows: np.ndarray, level: int, reach: int, taps: bool) -> tuple[np.ndarray, ...]:
        """The sampler's response to each texel of `level` within `reach`: row, x, y and weight."""
        bound, blank = self._bound, self._blank
        # With a border, the lit texel has no copies, however small the level.
        lone = replace(bound, pyramid=blank, sampling=replace(bound.sampling, wrap=("border", "border")))
        size, side = np.array(blank.sizes[level], np.float32), 2 * reach + 1
        position = (rows[:, 0, :2].astype(np.float32) * size).astype(np.float64)
        under = np.floor(position)
        moved = rows.copy()
        moved[:, 0, :2] = (position - under + _NUDGE) / size
        with self._lit(level, (0, 0)):
            weights = self._run(lone, moved, side * side, TAPS=taps, reach=reach, texel_size=tuple(1 / size))
        row, cell = np.nonzero(np.abs(weights[..., 0]) > _NEGLIGIBLE)
        x, y = under[row, 0] + cell % side - reach, under[row, 1] + cell // side - reach
        return row, x.astype(np.int64), y.astype(np.int64), weights[row, cell, 0].astype(np.float64)

    def responses(self, rows: np.ndarray, level: int, texels: list[tuple[int, int]]) -> np.ndarray:
        """The summed weight of each texel, lit in turn under the unmoved lookups. Slow, but sure."""
        weights = []
        with self._staged(replace(self._bound, pyramid=self._blank), rows, 1, TAPS=False) as run:
            for at in texels:
                with self._lit(level, at):
                    weights.append(run()[:, 0, 0].sum(dtype=float))
        return np.array(weights)
