"""What lies under each pixel, as the rasteriser itself works it out."""

from dataclasses import dataclass, replace

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.draws import Draws, Shot, shaped
from viewer.rendering.panes import resolve_pane
from viewer.settings.records import Spec


@dataclass(frozen=True)
class Surfaces:
    """Arrays of height x width. Coordinates are the base texture's, and derivatives exact and per pixel."""

    hit: np.ndarray
    mesh: np.ndarray
    triangle: np.ndarray
    uv: np.ndarray
    duv_dx: np.ndarray
    duv_dy: np.ndarray
    position: np.ndarray
    dp_dx: np.ndarray
    dp_dy: np.ndarray


def surface_draws(device: Device, shot: Shot) -> Draws:
    """Their `part` uniform says which numbers they draw."""
    # Shaped first, since the heights depend on the pane's own filter and view.
    look = replace(shot.pane.look, view="surfaces", derivatives="ray", displacement=False)
    return Draws(device, replace(shaped(device, shot), pane=resolve_pane(Spec("nearest"), look)))


def read_surfaces(device: Device, shot: Shot, region: Rect | None = None) -> Surfaces:
    draws, target = surface_draws(device, shot), Target(device.ctx, shot.size)
    parts = []
    for part in range(5):
        draws.uniforms["part"] = part
        draws.clear(target, region)
        draws.run(target)
        parts.append(target.read(region))
    target.release()
    first, derivatives, position, dp_dx, dp_dy = parts
    return Surfaces(
        hit=first[..., 3] > 0,
        mesh=first[..., 3].astype(int) - 1,
        triangle=(first[..., 2] * 4096).astype(int) + position[..., 3].astype(int),
        uv=first[..., :2],
        duv_dx=derivatives[..., :2],
        duv_dy=derivatives[..., 2:],
        position=position[..., :3],
        dp_dx=dp_dx[..., :3],
        dp_dy=dp_dy[..., :3],
    )
