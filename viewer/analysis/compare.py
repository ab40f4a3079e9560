"""Scoring filters against ground truth."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from viewer.analysis import metrics
from viewer.analysis.camera_move import crop
from viewer.analysis.costs import frame_times, mean_reads
from viewer.analysis.doubts import doubts
from viewer.analysis.driver.survey import survey_anisotropy
from viewer.analysis.driver.text import describe_anisotropy
from viewer.analysis.left_out import LeftOut
from viewer.analysis.magnified import magnified_fraction
from viewer.analysis.ranking import PIXEL_FILTERS, unbeaten
from viewer.analysis.request import Request
from viewer.analysis.results import Comparison, Evidence, Score
from viewer.analysis.truth import Truth, find_truth
from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.jobs import Report, Warn, preload, staged
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.memory import pane_memory
from viewer.rendering.pane_images import prepare, render_move
from viewer.rendering.panes import Pane
from viewer.scene.scene import Scene
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings

# Roughly how far through the work each of the first two stages ends; timing takes the rest.
_TRUTH_ENDS, _SCORING_ENDS = 0.6, 0.9
_DRIVER_FACTS = {"Renderer": "GL_RENDERER", "Vendor": "GL_VENDOR", "OpenGL": "GL_VERSION"}


@dataclass(frozen=True)
class Outcome:
    """A comparison's figures, with the pictures behind them."""

    comparison: Comparison
    evidence: Evidence
    panes: list[Pane]  # one for each score


def _warn_if_untextured(scene: Scene, settings: Settings, warn: Warn) -> None:
    materials = [mesh.material for mesh in scene.model.meshes]
    if settings.look.view == "unlit":
        if not any(each.solid or each.slots.keys() & {"base", "layer", "opacity"} for each in materials):
            warn(f"{scene.name}: has no colour texture, so every filter scores alike; add --texture checker")
    elif not scene.images:
        warn(f"{scene.name}: has no texture, so every filter scores alike; add --texture checker")


def _usable(device: Device, request: Request, shot: Shot, warn: Warn) -> list[Shot]:
    shots = []
    for each in (replace(shot, pane=pane) for pane in request.panes):
        try:
            prepare(device, each)
        except InputError as error:
            if request.is_chosen:
                raise
            warn(f"skipped {each.pane.spec}: {error}")
        else:
            shots.append(each)
    if not shots:
        raise InputError("none of the default filters can draw this scene")
    return shots


def _as_bytes(pixels: np.ndarray, pane: Pane, request: Request) -> np.ndarray:
    shown = metrics.encoded(pixels, pane.look.color_space == "raw", request.settings.background)
    return (np.nan_to_num(shown) * 255 + 0.5).astype(np.uint8)


def _score(
    device: Device, shot: Shot, truth: Truth, left_out: LeftOut, warn: Warn
) -> tuple[Score, np.ndarray, np.ndarray]:
    """Every figure but the time, with the first frame as drawn and its FLIP map."""
    is_raw = shot.pane.look.color_space == "raw"
    drawn, *later_frames = render_move(device, shot, truth.cameras, truth.watched)
    still = metrics.encoded(drawn, is_raw)
    moved = [metrics.encoded(frame, is_raw) for frame in later_frames]
    if broken := int(np.isnan(still[truth.scored, 0]).sum()):
        warn(f"{shot.pane.spec} gave {broken} pixels that are not finite; they count as wholly wrong")
    psnr, shimmer = {}, {}
    for name in PIXEL_FILTERS:
        first = metrics.error(still, truth.stills[name])
        later = [metrics.error(*pair) for pair in zip(moved, truth.moved[name], strict=True)]
        psnr[name] = metrics.psnr(first, truth.scored)
        shimmer[name] = metrics.shimmer([crop(first, truth.watched), *later], truth.always_scored)
    closer_to = max(PIXEL_FILTERS, key=psnr.__getitem__)
    flip_map = metrics.flip_map(still, truth.stills[closer_to], truth.scored)
    wider = left_out.measure(metrics.error(still, truth.stills[closer_to]))
    score = Score(
        filter=str(shot.pane.spec),
        psnr_box=psnr["box"],
        psnr_gaussian=psnr["gaussian"],
        closer_to=closer_to,
        flip=float(flip_map[truth.scored].mean(dtype=float)),
        shimmer=shimmer[closer_to],
        shimmer_box=shimmer["box"],
        shimmer_gaussian=shimmer["gaussian"],
        ms=None,
        reads=mean_reads(device, shot, truth.scored),
        memory=pane_memory(shot.scene, shot.pane),
        psnr_left_out=wider.left_out,
        psnr_covered=wider.covered,
        psnr_model=wider.model,
    )
    return score, drawn, flip_map


def _sampler(device: Device, shots: list[Shot]) -> str | None:
    is_scored = any(shot.pane.filter.name == "hw-aniso" for shot in shots)
    found = survey_anisotropy(device) if is_scored else None
    return " ".join(describe_anisotropy(found)) if found else None


def run_comparison(
    request: Request, warn: Warn, report: Report = lambda fraction: None, log: LoadLog | None = None
) -> Outcome:
    settings = request.settings
    scores, pictures, flip_maps = [], [], []
    with staged(settings, warn, log) as (device, scene):
        _warn_if_untextured(scene, settings, warn)
        camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
        truth_shot = Shot(scene, request.truth, camera, settings.size)
        try:
            preload(device, scene, [request.truth, *request.panes], log)
            # A filter that does not compile should not have to wait for the truth.
            shots = _usable(device, request, truth_shot, warn)
            truth = find_truth(
                device, truth_shot, request.shimmer, lambda done: report(done * _TRUTH_ENDS), request.pixels
            )
            left_out = LeftOut(truth.surfaces, truth.scored)
            for shot in shots:
                score, pixels, flip_map = _score(device, shot, truth, left_out, warn)
                scores.append(score)
                pictures.append(_as_bytes(pixels, shot.pane, request))
                flip_maps.append(flip_map)
                report(_TRUTH_ENDS + (_SCORING_ENDS - _TRUTH_ENDS) * len(scores) / len(shots))
            times = frame_times(device, shots, lambda done: report(1 - (1 - done) * (1 - _SCORING_ENDS)))
        finally:
            device.trim()
        driver = {label: str(device.ctx.info[key]) for label, key in _DRIVER_FACTS.items()}
        sampler = _sampler(device, shots)

    scores = [replace(score, ms=ms) for score, ms in zip(scores, times, strict=True)]
    panes = [shot.pane for shot in shots]
    comparison = Comparison(
        renderer=driver["Renderer"],
        size=settings.size,
        scored_fraction=float(truth.scored.mean()),
        filters=scores,
        unbeaten={name: unbeaten(scores, name) for name in PIXEL_FILTERS},
        sampler=sampler,
        pixels=request.pixels,
        left_out_fraction=left_out.fraction,
        magnified_fraction=magnified_fraction(truth_shot, truth.surfaces, truth.scored),
        truth_noise={name: truth.noise.get(name) for name in PIXEL_FILTERS},
    )
    comparison = replace(comparison, warnings=doubts(comparison, panes, request.truth.repeats))
    evidence = Evidence(
        title=Path(settings.source).name,
        command=request.command(panes),
        driver=driver,
        scored=truth.scored,
        truths={name: _as_bytes(pixels, request.truth, request) for name, pixels in truth.drawn.items()},
        pictures=pictures,
        flip_maps=flip_maps,
    )
    return Outcome(comparison, evidence, panes)
