"""Zooming, focusing and walking, judged by where the renderer's own matrix puts things."""

import shlex

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

from tests.window.driver import wait_until
from viewer.rendering.readback.surfaces import read_surfaces
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options
from viewer.settings.records import Settings
from viewer.window.state.pins import pin_at

UTM = (500000.0, 4000000.0, 100.0)


def shot_of(window):
    return window.session.canvas.images[0].shot


def surface_under(window, position):
    pin = pin_at(window.session.canvas, *position)
    surfaces = read_surfaces(window.session.device, shot_of(window))
    assert surfaces.hit[pin.pixel[::-1]]
    return surfaces.position[pin.pixel[::-1]].astype(float), np.add(pin.pixel, 0.5)


def pixel_of(window, point):
    x, y, _, w = shot_of(window).to_clip() @ (*point, 1)
    return (np.array([x, y]) / w + 1) / 2 * shot_of(window).size


def wheel(window, position, notches, times=1):
    window.events.move(position)
    for _ in range(times):
        window.events.scroll(notches)
        window.ui.mouse.pointer.apply()


def click(window, position, times=1):
    window.events.move(position)
    for _ in range(times):
        window.events.button(0, True)
        window.events.button(0, False)


def hold(window, keys, seconds):
    before = np.array(shot_of(window).camera.eye)
    for key in keys:
        window.events.walk_key(key, True)
    for step in seconds:
        window.now += step
        window.frame()
    for key in keys:
        window.events.walk_key(key, False)
    window.settle()
    return shot_of(window).camera.eye - before


def walls(folder, offset=(0, 0, 0)):
    """Two squares of side 2, at z = 0 and z = -3, whose texels are 1/512 wide."""
    lines = ["vt 0 0", "vt 1 0", "vt 1 1", "vt 0 1"]
    for z in (0, -3):
        corners = np.add([(-1, -1, z), (1, -1, z), (1, 1, z), (-1, 1, z)], offset)
        lines += [*("v {} {} {}".format(*corner) for corner in corners), "f -4/1 -3/2 -2/3 -1/4"]
    (folder / "walls.obj").write_text("\n".join(lines))
    Image.new("L", (1024, 1024), 128).save(folder / "grey.png")
    camera = {"eye": tuple(np.add((0, 0, 4), offset)), "target": tuple(np.add((0, 0, 2), offset))}
    return {"source": str(folder / "walls.obj"), "texture": str(folder / "grey.png"), **camera}


@pytest.mark.parametrize(
    ("options", "position"),
    [
        ({"source": "colonnade", "time": 7}, (60, 200)),
        ({"source": "crate", "time": 9, "layout": "side"}, (250, 130)),
        ({"source": "crate", "layout": "grid"}, (170, 190)),
        ({"source": "crate", "ortho": 3, "time": 5}, (180, 140)),
    ],
)
def test_the_point_under_the_pointer_stays_there(headless_window, options, position):
    window = headless_window(**options, view="uv")
    point, pixel = surface_under(window, position)
    height = np.linalg.norm(point - shot_of(window).camera.eye) if "ortho" not in options else 3
    wheel(window, position, 1, times=25)
    camera = shot_of(window).camera
    assert (camera.ortho or np.linalg.norm(point - camera.eye)) == pytest.approx(height * 0.88**25, rel=0.02)
    assert_allclose(pixel_of(window, point), pixel, atol=0.5)


@pytest.mark.parametrize("offset", [(0, 0, 0), UTM])
def test_the_wheel_reaches_a_texel_and_the_command_keeps_it(headless_window, tmp_path, offset):
    window = headless_window(**walls(tmp_path, offset), view="uv")
    wheel(window, (180, 100), 40, times=2)
    assert window.session.settings.eye[2] - offset[2] == pytest.approx(0.5 / 512, rel=0.01)

    window.ui.workspace.copy_command()
    words = shlex.split(window.copied[-1])
    copied = apply_options(
        Settings(), {name: words[words.index(f"--{name}") + 1] for name in ("eye", "target")}
    )
    assert camera_for(window.session.scene, copied, 4 / 3) == shot_of(window).camera


def test_the_wheel_goes_on_through_every_wall_and_over_the_background(headless_window, tmp_path):
    window = headless_window(**walls(tmp_path), view="uv")
    wheel(window, (160, 120), 4, times=20)
    assert -3 < window.session.settings.eye[2] < -0.1
    wheel(window, (160, 120), 4, times=40)
    assert window.session.settings.eye[2] < -4
    window.press("R")
    wheel(window, (20, 20), 1)
    x, y, z = np.subtract(window.session.settings.eye, (0, 0, 4))
    assert_allclose(np.array([x, y]) / -z, np.array([-139.5, 99.5]) / 120 * np.tan(np.pi / 8), rtol=1e-3)


@pytest.mark.parametrize("options", [{}, {"ortho": 3}])
def test_a_double_click_focuses_and_the_pin_follows(headless_window, options):
    window = headless_window(source="crate", size="800x240", time=11, **options)
    window.press("I")
    width, height = window.session.settings.size
    position = width / 2 - 25, height / 2 + 20
    point, _ = surface_under(window, position)
    click(window, position)
    window.settle(1)
    click(window, position)
    window.settle(1)
    assert window.session.settings.target is None
    click(window, position, times=2)
    assert_allclose(shot_of(window).camera.target, point, atol=1e-3)
    assert window.ui.inspector.pin.pixel == (width // 2, height // 2)


def test_walking_is_level_and_goes_by_time_not_frames(headless_window):
    window = headless_window(source="colonnade", view="uv", eye="0,2,0", target="0,5,-4")
    assert not hold(window, "W", [0.2]).any()
    window.press("G")
    speed = window.ui.workspace.walking.speed
    assert 1 < speed < 6
    assert_allclose(hold(window, "W", [0.4]), (0, 0, -0.4 * speed), atol=1e-3)
    assert_allclose(hold(window, "S", [0.05] * 8), (0, 0, 0.4 * speed), atol=1e-3)
    assert_allclose(hold(window, "DE", [0.2]), np.array([1, 1, 0]) * 0.2 * speed / 2**0.5, atol=1e-3)
    assert hold(window, "A", [])[0] < 0
    wheel(window, (50, 50), -20)
    window.events.hurry(True)
    assert hold(window, "Q", [0.1])[1] == pytest.approx(-0.4 * speed / 1.25**20, rel=0.02)
    window.settle(10)
    assert not window.frame() and "legend/walking" in window.ui.places

    before = shot_of(window).camera
    window.drag((40, 100), (80, 100))
    after = shot_of(window).camera
    assert_allclose(after.eye, before.eye, atol=1e-3)
    assert after.target[0] > before.target[0] + 0.5
    window.press("Esc")
    assert not (window.ui.workspace.walking.is_on or window.ui.workspace.wants_to_quit)


def test_after_a_walk_the_orbit_is_about_the_surface_ahead(headless_window, tmp_path):
    window = headless_window(**walls(tmp_path), view="uv")
    window.press("G")
    across = hold(window, "D", [0.1])[0]
    window.press("G")
    assert_allclose(window.session.settings.target, (across, 0, 0), atol=1e-4)


def test_z_is_up_by_key(headless_window):
    window = headless_window(source="crate", view="uv")
    window.press("Z", "G")
    assert window.session.settings.up == (0, 0, 1)
    assert_allclose(hold(window, "E", [0.1])[:2], 0, atol=1e-4)
    window.press("Z")
    assert window.session.settings.up is None


def test_walking_keys_are_no_shortcuts_in_the_real_window(real_window, tmp_path):
    window = real_window("crate", "--size", "320x240")
    window.xdotool("key", "g", "w", "q", "e", "s", "g", "2")
    window.wait_for_title("crate - bilinear")
    window.xdotool("key", "g", "d", "3")
    window.wait_for_title("crate - bicubic")
    window.xdotool("key", "Escape", "s")
    wait_until((tmp_path / "texelscope-001.png").exists, "the screenshot")
    with Image.open(tmp_path / "texelscope-001.png") as picture:
        command = picture.info["Command"]
    assert "--eye" in command and "--wrap" not in command and "--wireframe" not in command
