"""The lookups of one map that make up a pixel, recorded from the running shader."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import frame_offsets, tiles_of, window_on
from viewer.rendering.draws import Draws, Shot
from viewer.scene.material import Role

_PARTS = 7


@dataclass(frozen=True)
class Lookups:
    """One row for each, laid out as `views/lookup.glsl` writes it."""

    parts: np.ndarray  # n x 7 x 4
    frame: np.ndarray

    def __len__(self) -> int:
        return len(self.parts)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Lookups":
        return Lookups(self.parts[chosen], self.frame[chosen])

    @property
    def mesh(self) -> np.ndarray:
        """-1 for the background."""
        return self.parts[:, 0, 3].astype(int) - 1

    @property
    def triangle(self) -> np.ndarray:
        return self.parts[:, 0, 2].astype(int) * 4096 + self.parts[:, 1, 3].astype(int)

    @property
    def uv(self) -> np.ndarray:
        return self.parts[:, 0, :2]

    @property
    def position(self) -> np.ndarray:
        return self.parts[:, 1, :3]

    @property
    def filtered(self) -> np.ndarray:
        return self.parts[:, 2]

    @property
    def tint(self) -> np.ndarray:
        return self.parts[:, 3]

    @property
    def derivatives(self) -> np.ndarray:
        """n x 2 x 2: along x, then along y."""
        return self.parts[:, 4].reshape(-1, 2, 2)

    def rows(self) -> np.ndarray:
        """As `passes/replay.frag` reads them."""
        rows = self.parts[:, [0, 4, 5, 6]]
        rows[:, 0, 2], rows[:, 0, 3] = self.frame, 0
        return rows


def lookup_view(role: Role) -> str:
    return "lookup" if role == "base" else f"lookup/{role}"


def record(
    device: Device,
    shot: Shot,
    region: Rect,
    averaged: bool = False,
    parts: Sequence[int] = range(_PARTS),
    role: Role = "base",
) -> Lookups:
    """At each pixel's centre, row by row; or, if `averaged`, every lookup in the mean of one pixel."""
    draws = Draws(device, replace(shot, pane=shot.pane.with_look(view=lookup_view(role), msaa=1)))
    ssaa = shot.pane.look.ssaa if averaged else 1
    offsets = frame_offsets(shot) if averaged else np.zeros((1, 2))
    ((tile, part),) = tiles_of(shot.size, ssaa, region)
    within = Rect(*(ssaa * value for value in part._replace(x=part.x - tile.x, y=part.y - tile.y)))
    target = Target(device.ctx, (tile.width * ssaa, tile.height * ssaa))
    found = np.zeros((len(offsets), within.width * within.height, _PARTS, 4), np.float32)
    try:
        for frame, (right, down) in enumerate(offsets):
            window = window_on(shot.size, tile.x + right, tile.y + down, tile.width, tile.height)
            for number in parts:
                draws.uniforms.update(frame_number=frame, part=number)
                draws.clear(target, within)
                draws.run(target, window)
                found[frame, :, number] = target.read(within).reshape(-1, 4)
    finally:
        target.release()
    return Lookups(found.reshape(-1, _PARTS, 4), np.repeat(np.arange(len(offsets)), found.shape[1]))
