"""The truths that `compare` draws in bulk are `reference`'s pictures, and know their own noise."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis.camera_move import crop
from viewer.analysis.metrics import encoded, error, psnr
from viewer.analysis.truth import find_truth, truth_pane
from viewer.gpu.meshes import MeshBuffers
from viewer.images.rect import Rect
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Draws, Shot
from viewer.rendering.pane_images import prepare, render_shot
from viewer.rendering.scenes import load_scene
from viewer.rendering.visibility import Survey
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

# 16 pixels to a unit.
FACING = {"eye": "0,0,9", "target": "0,0,0", "ortho": 3, "size": "48x48", "texture": "checker"}


def shot_of(source, samples, **options):
    settings = apply_options(Settings(), {"source": source, "view": "unlit", "size": "48x28", **options})
    scene = load_scene(settings, LoadLog())
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    return Shot(scene, truth_pane(settings.look, samples), camera, settings.size)


def cards(folder, *rectangles):
    """One mesh of upright cards, each as left, right, bottom, top and z."""
    lines = ["vt 0 0", "vt 1 0", "vt 1 1", "vt 0 1"]
    for left, right, bottom, top, z in rectangles:
        lines += [f"v {x} {y} {z}" for x, y in ((left, bottom), (right, bottom), (right, top), (left, top))]
        lines.append("f -4/1 -3/2 -2/3 -1/4")
    (folder / "cards.obj").write_text("\n".join(lines))
    return folder / "cards.obj"


def assert_is_reference(device, shot):
    progress = []
    truth = find_truth(device, shot, True, progress.append, "covered")
    assert progress == sorted(progress) and progress[-1] == 1
    for name, drawn in truth.drawn.items():
        still = replace(shot, pane=shot.pane.with_look(pixel_filter=name))
        assert np.sqrt(np.square(drawn - render_shot(device, still)).mean()) < 1e-3
        moved = encoded(render_shot(device, replace(still, camera=truth.cameras[-1])), False)
        assert psnr(error(truth.moved[name][-1], crop(moved, truth.watched)), truth.always_scored) > 60


@pytest.mark.driver
@pytest.mark.parametrize(("source", "view"), [("floor", "unlit"), ("foliage", "unlit"), ("crate", "shaded")])
def test_every_frames_truth_is_references(device, monkeypatch, source, view):
    monkeypatch.setattr("viewer.analysis.camera_move._MOST_WATCHED", 300)
    assert_is_reference(device, shot_of(source, 65, view=view))


@pytest.mark.driver
@pytest.mark.parametrize(
    "more",
    [
        # Each hides part of one that is drawn before it, or after it.
        [(1.1, 1.4, -1, 1, 3), (0.5, 1.3, -0.5, 0.5, 2), (-1.4, -1.1, -1, 1, 1)],
        # The Gaussian reaches past the picture's border.
        [(1.51, 2, -1, 1, 1)],
        # In one plane, both would be added.
        [(-0.5, 0.5, -0.5, 0.5, 1)] * 2,
        # Too thin for the survey to find them all.
        [(x, x + 0.002, -0.03, 0.03, 1) for x in np.linspace(-0.9, 0.9, 250)],
    ],
    ids=["overlapping", "outside", "coincident", "thin"],
)
def test_leaving_triangles_out_changes_nothing(device, tmp_path, more):
    assert_is_reference(device, shot_of(cards(tmp_path, (-1, 1, -1, 1, 0), *more), 64, **FACING))


def test_only_what_shows_is_drawn_and_only_what_comes_late_is_drawn_twice(device, tmp_path, monkeypatch):
    wall, hidden, late = (-1, 0.5, -1, 1, 0), (-0.5, 0, -0.5, 0, -1), (-0.5, 0, 0, 0.5, 1)
    shot = shot_of(cards(tmp_path, wall, hidden, late, (1, 1.4, -1, 1, 0)), 64, **FACING)
    draws, wanted = prepare(device, shot), np.tile(np.arange(48) < 36, (48, 1))
    Survey(device, shot, Rect(0, 0, 48, 48)).narrow(draws, wanted)
    drawn = []
    monkeypatch.setattr(MeshBuffers, "draw", lambda _, program, order, first, count: drawn.append(count))
    monkeypatch.setattr("viewer.rendering.pane_images.prepare", lambda *_: draws)
    render_shot(device, replace(shot, pane=truth_pane(shot.pane.look, 1)))
    assert drawn == [2, 4]


def test_the_noise_is_the_distance_from_a_far_better_truth(device):
    def truth(samples):
        return find_truth(device, shot_of("floor", samples), False, lambda _: None)

    best = truth(1024)
    for rough in (truth(15), truth(64)):
        for name in ("box", "gaussian"):
            actual = psnr(error(rough.stills[name], best.stills[name]), rough.scored)
            assert rough.noise[name] == pytest.approx(actual, abs=2)
    assert truth(4).noise == {}


@pytest.mark.driver
@pytest.mark.parametrize(
    ("source", "options", "loops"),
    [
        ("floor", {}, True),
        ("crate", {"eye": "0.5,0.4,1.6", "target": "0,0,0", "size": "96x64"}, True),
        # So near that rounding is larger than the noise.
        ("floor", {"eye": "3,0.02,3", "target": "3.01,0,2.97"}, False),
    ],
)
def test_a_loop_sums_the_pixels_inside_a_triangle(device, monkeypatch, source, options, loops):
    gated, only_through = [], Draws.only_through

    def spy(draws, gate, target, view=None):
        gated.append(view)
        only_through(draws, gate, target, view)

    monkeypatch.setattr(Draws, "only_through", spy)
    assert_is_reference(device, shot_of(source, 70, **{"size": "64x64", **options}))
    assert "unlit-mean" in gated and (None in gated) == loops
