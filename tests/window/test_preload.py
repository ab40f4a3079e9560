"""Large textures get their mip levels while the window goes on."""

import numpy as np
import pytest

import viewer
from benchmarks.glnames import count_objects
from tests.samples import noise, save
from viewer.rendering import preload


@pytest.fixture
def loading(headless_window, tmp_path, monkeypatch):
    """A window part of the way through the mip levels of a new texture."""
    window = headless_window(source="quad", filter="trilinear", versus="none", size="64x64")
    window.before = count_objects(window.session.device.ctx)
    monkeypatch.setattr(preload, "_WORTH_A_THREAD", 1)
    monkeypatch.setattr("viewer.window.state.scene_loader._UPLOAD_SECONDS", 0)
    window.session.change(texture=str(save(tmp_path, noise(300, 200))))
    window.session.wait_for_load(10)
    window.session.tick()
    monkeypatch.setattr("viewer.window.state.scene_loader._UPLOAD_SECONDS", 1)
    return window


def test_keys_work_meanwhile_and_the_picture_is_the_usual_one(loading, tmp_path):
    session = loading.session
    assert (session.load.log.activity, session.settings.texture) == ("Making mip levels", None)
    loading.events.press("2")
    assert session.settings.filter.name == "bilinear"
    loading.events.press("5")
    loading.settle()
    usual = viewer.render("quad", texture=tmp_path / "texture.png", filter="trilinear", size="64x64")
    assert np.array_equal(session.canvas.linear(), usual)


def test_an_abandoned_load_leaves_nothing_behind(loading):
    loading.session.change(texture=None)
    loading.settle()
    assert count_objects(loading.session.device.ctx)["Texture"] == loading.before["Texture"]
