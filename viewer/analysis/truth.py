"""What filters are judged against: ground truth and the scored pixels, for each frame of the move."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from viewer.analysis.camera_move import crop, moving_cameras, watched_region
from viewer.analysis.mask import near_model, pixels_to_score, scored_pixels
from viewer.analysis.metrics import encoded, error, psnr
from viewer.analysis.ranking import PIXEL_FILTERS
from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.draws import Shot, shaped
from viewer.rendering.jitter import CONVERGENCE
from viewer.rendering.panes import Pane, resolve_pane
from viewer.rendering.readback.surfaces import Surfaces, read_surfaces
from viewer.rendering.truths import truth_halves
from viewer.scene.camera import Camera
from viewer.settings.records import Look, Spec

# Halves of fewer samples are too lopsided to tell the noise by.
_NOISE_KNOWN_FROM = 8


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
    moved: dict[str, list[np.ndarray]]  # encoded; right only where always scored
    surfaces: Surfaces  # of the first frame
    # By pixel filter, where it can be estimated: the PSNR of that truth against one with no noise.
    noise: dict[str, float]


def truth_pane(shared: Look, samples: object = None) -> Pane:
    """`reference` with the shared look, less whatever would spoil it."""
    spec = Spec("reference").with_option("samples", None if samples is None else str(samples))
    return resolve_pane(spec, replace(shared, bias=0.0, level=None, ssaa=1))


def _noise(halves: tuple[np.ndarray, np.ndarray], samples: int, scored: np.ndarray, is_raw: bool) -> float:
    """A half's squared error is the whole's, plus its squared distance from the whole."""
    counts = (samples + 1) // 2, samples // 2
    one, other = (encoded(half * (samples / n), is_raw) for half, n in zip(halves, counts, strict=True))
    return psnr(error(one, other) / 2 / (2**CONVERGENCE - 1) ** 0.5, scored)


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
    samples, done = shot.pane.repeats, 0
    total = len(PIXEL_FILTERS) * samples * (scored.size + len(cameras) * watched.width * watched.height)

    def advance(drawn: int) -> None:
        nonlocal done
        done += drawn
        report(done / total)

    is_raw = shot.pane.look.color_space == "raw"
    halves = truth_halves(device, shot, Rect(0, 0, *shot.size), np.ones_like(scored), advance)
    drawn = {name: one + other for name, (one, other) in halves.items()}
    stills = {name: encoded(each, is_raw) for name, each in drawn.items()}
    noise = {}
    if samples >= _NOISE_KNOWN_FROM:
        noise = {name: _noise(each, samples, scored, is_raw) for name, each in halves.items()}
    always_scored = crop(always_scored, watched)
    moved: dict[str, list[np.ndarray]] = {name: [] for name in PIXEL_FILTERS}
    for camera in cameras:
        halves = truth_halves(device, replace(shot, camera=camera), watched, always_scored, advance)
        for name, (one, other) in halves.items():
            moved[name].append(encoded(one + other, is_raw))
    return Truth(scored, drawn, stills, cameras, watched, always_scored, moved, surfaces, noise)
