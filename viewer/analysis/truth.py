"""What filters are judged against: ground truth and the scored pixels, for each frame of the move."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from viewer.analysis.camera_move import crop, moving_cameras, watched_region
from viewer.analysis.mask import near_model, pixels_to_score, scored_pixels
from viewer.analysis.metrics import encoded
from viewer.analysis.ranking import PIXEL_FILTERS
from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.draws import Shot, shaped
from viewer.rendering.pane_images import PaneImage
from viewer.rendering.panes import Pane, resolve_pane
from viewer.rendering.readback.surfaces import Surfaces, read_surfaces
from viewer.scene.camera import Camera
from viewer.settings.records import Look, Spec


@dataclass(frozen=True)
class Truth:
    # The first frame, whole. Pictures are by pixel filter.
    scored: np.ndarray
    drawn: dict[str, np.ndarray]
    stills: dict[str, np.ndarray]  # encoded
    # The later frames, within the region that is watched for shimmer.
    cameras: list[Camera]
    watched: Rect
    always_scored: np.ndarray
    moved: dict[str, list[np.ndarray]]  # encoded
    surfaces: Surfaces  # of the first frame
    # By pixel filter, where it can be estimated: the PSNR of that truth against one with no noise.
    noise: dict[str, float]


def truth_pane(shared: Look, samples: object = None) -> Pane:
    """`reference` with the shared look, less whatever would spoil it."""
    spec = Spec("reference").with_option("samples", None if samples is None else str(samples))
    return resolve_pane(spec, replace(shared, bias=0.0, level=None, ssaa=1))


def _draw(device: Device, shot: Shot, region: Rect | None, advance: Callable[[float], None]) -> np.ndarray:
    """Tells `advance` what share of a whole picture each step has drawn."""
    image = PaneImage(device, shot.size)
    try:
        image.start(shot, region)
        while not image.is_done:
            before = image.progress
            image.step()
            advance((image.progress - before) * _share(image.region, shot))
        return image.target.read(region)
    finally:
        image.release()


def _share(region: Rect, shot: Shot) -> float:
    return region.width * region.height / (shot.size[0] * shot.size[1])


def find_truth(
    device: Device, shot: Shot, moving: bool, report: Callable[[float], None], pixels: str = "interior"
) -> Truth:
    """`shot` holds the pane that `truth_pane` gives."""
    look = Look(view="unlit", displacement=False, faces=shot.pane.look.faces)
    geometry = replace(shaped(device, shot), pane=resolve_pane(Spec("bilinear"), look))
    surfaces = read_surfaces(device, geometry)
    scored = always_scored = pixels_to_score(surfaces, pixels)
    cameras = moving_cameras(shot, surfaces.position[scored & surfaces.hit])[1:] if moving else []
    for camera in cameras:
        later = read_surfaces(device, replace(geometry, camera=camera))
        always_scored = always_scored & scored_pixels(later, pixels)
    watched = watched_region(scored & near_model(surfaces.hit))
    done, total = 0.0, len(PIXEL_FILTERS) * (1 + len(cameras) * _share(watched, shot))

    def advance(share: float) -> None:
        nonlocal done
        done += share
        report(done / total)

    is_raw = shot.pane.look.color_space == "raw"
    drawn, moved = {}, {}
    for name in PIXEL_FILTERS:
        still = replace(shot, pane=shot.pane.with_look(pixel_filter=name))
        drawn[name] = _draw(device, still, None, advance)
        moved[name] = [
            encoded(_draw(device, replace(still, camera=each), watched, advance), is_raw) for each in cameras
        ]
    stills = {name: encoded(each, is_raw) for name, each in drawn.items()}
    return Truth(scored, drawn, stills, cameras, watched, crop(always_scored, watched), moved, surfaces, {})
