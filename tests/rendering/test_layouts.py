import numpy as np
import pytest

import viewer
from viewer.rendering.legends import LEGENDS
from viewer.settings.records import VIEWS

SMALL = {"size": (80, 40), "view": "unlit"}


def test_a_wipe_is_each_pane_on_its_side():
    wipe = viewer.render(filter="nearest", versus="trilinear", split=0.25, **SMALL)
    assert np.array_equal(wipe[:, :20], viewer.render(filter="nearest", **SMALL)[:, :20])
    assert np.array_equal(wipe[:, 20:], viewer.render(filter="trilinear", **SMALL)[:, 20:])


def test_side_and_grid_repeat_the_whole_view():
    names = ["nearest", "trilinear", "bilinear", "aniso"]
    side = viewer.render(filter=names[0], versus=names[1], layout="side", **SMALL)
    assert np.array_equal(side[:, 40:], viewer.render(filter=names[1], size=(40, 40), view="unlit"))
    grid = viewer.render(filter=names, **SMALL)
    assert np.array_equal(grid[20:, 40:], viewer.render(filter=names[3], size=(40, 20), view="unlit"))


def test_difference_is_amplified():
    left, right = (viewer.render(filter=name, **SMALL) for name in ("nearest", "aniso"))
    difference = viewer.render(filter="nearest", versus="aniso", layout="difference", gain=3, **SMALL)
    assert difference[..., :3] == pytest.approx(3 * np.abs(left - right)[..., :3], abs=1e-6)


@pytest.mark.parametrize("layout", ["wipe", "side", "grid", "difference"])
def test_a_one_pixel_picture_still_works(cli, layout):
    assert cli("render", "--layout", layout, "--size", "1x1", "-o", "dot.png")[0] == 0


def test_every_view_differs_from_the_others():
    pictures = [viewer.render("crate", view=view, size="48x48") for view in VIEWS]
    assert all(np.isfinite(picture).all() for picture in pictures)
    assert len({picture.tobytes() for picture in pictures}) == len(VIEWS)


def test_a_level_has_its_legends_colour():
    from tests.oracle import to_srgb

    pixel = viewer.render("quad", view="mip-level-nearest", filter="hw-trilinear", size="128x128")[60, 60]
    assert to_srgb(pixel[:3]) * 255 == pytest.approx(LEGENDS["mip-level"].colors[3], abs=0.5)


def test_the_wireframe_touches_only_edges():
    plain, wired = (viewer.render("quad", size="64x64", wireframe=flag) for flag in (False, True))
    changed = np.abs(plain - wired).max(axis=-1) > 0
    assert changed[0].all()
    assert changed[31:33, 31:33].any()
    assert changed.mean() < 0.25


def test_a_pane_that_stays_the_same_is_not_redrawn(device):
    from viewer.loaders.log import LoadLog
    from viewer.rendering.canvas import Canvas
    from viewer.rendering.scenes import load_scene
    from viewer.settings.options import apply_options
    from viewer.settings.records import Settings

    settings = apply_options(Settings(), {"versus": "nearest", **SMALL})
    canvas, scene = Canvas(device), load_scene(settings, LoadLog())
    canvas.show(scene, settings)
    canvas.advance()
    canvas.show(scene, apply_options(settings, {"versus": "bilinear"}))
    assert [image.is_done for image in canvas.images] == [True, False]
    canvas.release()
