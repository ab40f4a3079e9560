"""The three.js example, built by the manual's commands, draws the viewer's pictures in Chromium."""

import base64
import io
import json
import math
import os
import re
import shlex
import shutil
import threading
from contextlib import chdir
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver.support.select import Select

import viewer
from viewer.cli.main import run
from viewer.images.color import encode_srgb

DOCS = Path(__file__).parents[2] / "docs"
WIDTH, HEIGHT = 256, 288
GROUND = slice(HEIGHT // 2 + 2, None)
# The page's floor, with the image upright to one who looks along -z.
FLOOR = """v -128 0 128\nv 128 0 128\nv 128 0 -128\nv -128 0 -128
vt 0 0\nvt 128 0\nvt 128 128\nvt 0 128\nf 1/1 2/2 3/3 4/4\n"""
# Chromium's software rasteriser rounds vertices to 1/16 pixel, which slides a texture on triangles this
# large. From here the floor's corners, 1 and 257 units ahead, need no rounding.
EYE, TARGET, FOV = (0.5, 1, 129), (0.5, 1, 0), math.degrees(2 * math.atan(HEIGHT / 2 / 257))
DRAW = """const [divider, eye, target, fov] = arguments;
const {arches, camera, draw} = await import('./main.js');
arches.visible = false;
camera.position.set(...eye);
camera.lookAt(...target);
camera.fov = fov;
document.getElementById('divider').value = divider;
draw();
return document.getElementById('view').toDataURL();
"""
# A square under white light, as in the manual's "In your own project". Its uv reaches past the image.
SQUARE = """const THREE = await import('three');
const {loadBaked, useFilter} = await import('./texelscope.js');
const renderer = new THREE.WebGLRenderer({alpha: true});
renderer.setSize(32, 32);
const map = new THREE.DataTexture(new Uint8Array(4), 1, 1);
map.repeat.set(2, -2);
map.offset.set(-0.5, 1.5);
const material = new THREE.MeshLambertMaterial({map, transparent: true});
useFilter(material, arguments[0], await loadBaked(arguments[1], renderer, THREE.ClampToEdgeWrapping));
const square = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);
const scene = new THREE.Scene().add(square, new THREE.AmbientLight('white', Math.PI));
renderer.render(scene, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
return renderer.domElement.toDataURL();
"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """The manual's folder and its address, with a small image that no flip or shift leaves the same."""
    modules = Path(os.environ.get("NODE_PATH", ""))
    if not (modules / "three").is_dir():
        pytest.skip("three is not in NODE_PATH; scripts/test installs it where there is npm")
    folder = shutil.copytree(DOCS / "examples/threejs", tmp_path_factory.mktemp("threejs") / "site")
    pinned = json.loads((folder / "package.json").read_text())["dependencies"]["three"]
    assert json.loads((modules / "three/package.json").read_text())["version"] == pinned
    (folder / "node_modules").symlink_to(modules.resolve())

    cells = np.random.default_rng(0).integers(0, 256, (10, 14, 3), np.uint8)
    Image.fromarray(cells.repeat(9, 0).repeat(9, 1)).save(folder / "cells.png")
    (folder / "floor.obj").write_text(FLOOR)
    with chdir(folder):
        for line in re.findall(r"^texelscope (.*)", (DOCS / "threejs.md").read_text(), re.M):
            words = shlex.split(line, comments=True)
            assert run(["cells.png" if word == "tiles" else word for word in words]) == 0

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def page(browser, site):
    screen = {"width": WIDTH, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(site[1])
    browser.execute_script("await import('./main.js')")
    yield browser
    browser.get("about:blank")
    # Reading the canvas back draws a note about speed.
    assert [line for line in browser.get_log("browser") if "GPU stall" not in line["message"]] == []


def decoded(address):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGBA"), float)


def drawn(page, divider):
    return decoded(page.execute_script(DRAW, divider, EYE, TARGET, FOV))[GROUND, :, :3]


def against_the_viewer(picture, folder, spec):
    """PSNR, in dB."""
    settings = {"view": "unlit", "derivatives": "screen", "size": (WIDTH, HEIGHT)}
    camera = {"eye": EYE, "target": TARGET, "fov": FOV}
    linear = viewer.render(
        folder / "floor.obj", texture=folder / "cells.png", filter=spec, **settings, **camera
    )
    expected = np.round(255 * encode_srgb(linear[GROUND, :, :3]))
    return 10 * np.log10(255**2 / np.mean((picture - expected) ** 2))


@pytest.mark.parametrize("name", ["ewa", "stack"])
def test_an_exported_filter_draws_the_viewers_picture(page, site, name):
    Select(page.find_element("id", "left")).select_by_visible_text(name)
    assert against_the_viewer(drawn(page, 1), site[0], name) >= 50


def test_the_built_in_sampler_is_right_of_the_divider(page, site):
    anisotropic = drawn(page, 0)
    Select(page.find_element("id", "right")).select_by_visible_text("trilinear")
    built_in, filtered, wipe = (drawn(page, at) for at in (0, 1, 0.25))
    assert np.array_equal(wipe, np.hstack([filtered[:, : WIDTH // 4], built_in[:, WIDTH // 4 :]]))
    assert np.abs(anisotropic - built_in).mean() > 1
    # Drivers may choose levels a little differently.
    assert against_the_viewer(built_in, site[0], "trilinear") >= 45


@pytest.mark.parametrize("spec", ["stack:wrap=clamp", "footprint:wrap=clamp"])
def test_another_material_keeps_alpha_and_clamps(page, site, spec):
    corners = np.uint8([[(200, 40, 90, 255), (40, 200, 90, 128)], [(90, 40, 200, 190), (220, 220, 60, 100)]])
    Image.fromarray(corners.repeat(32, 0).repeat(32, 1)).save(site[0] / "veil.png")
    # A name for each, or the browser's cache would answer.
    name = f"{spec.partition(':')[0]}-veil.ktx2"
    viewer.bake(site[0] / "veil.png", site[0] / name, filter=spec)
    picture = decoded(page.execute_script(SQUARE, viewer.export(spec, "glsl-es"), name))
    assert np.abs(picture[3::25, 3::25] - corners).max() <= 3


def test_a_missing_file_is_named_on_the_page(browser, site):
    folder, address = site
    partial_copy = shutil.ignore_patterns("stack.ktx2")
    shutil.copytree(folder, folder / "unbaked", symlinks=True, ignore=partial_copy)
    browser.get(f"{address}unbaked/")
    browser.execute_script("await import('./main.js').catch(() => {})")
    assert "stack.ktx2" in browser.find_element("id", "problem").text
    browser.get_log("browser")
