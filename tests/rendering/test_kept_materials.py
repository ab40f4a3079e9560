import pytest

from viewer.loaders.log import LoadLog
from viewer.rendering.kept_materials import pane_materials
from viewer.rendering.layouts import arrange
from viewer.rendering.scenes import load_scene
from viewer.settings.records import Settings, Spec


@pytest.fixture
def bind(device):
    scene = load_scene(Settings(source="crate"), LoadLog())
    device.show(scene)
    shown = {mesh.material: mesh.material for mesh in scene.model.meshes}

    def bind(name):
        pane = arrange(Settings(filter=Spec(name)))[0].pane
        return pane_materials(device.textures, scene, pane, shown, None, False)[0]

    return bind


def test_a_material_is_bound_once_for_each_pane(bind):
    first, second = bind("trilinear"), bind("nearest")
    assert first is not second
    assert (bind("trilinear"), bind("nearest")) == (first, second)


@pytest.mark.parametrize("is_uploaded_again", [False, True])
def test_it_is_bound_again_once_its_texture_is_released(device, bind, is_uploaded_again):
    first = bind("trilinear")
    device.textures.cache.release()
    if is_uploaded_again:
        bind("nearest")
    assert bind("trilinear") is not first


def test_a_kept_material_s_textures_outlast_a_trim(device, bind, monkeypatch):
    first = bind("trilinear")
    monkeypatch.setattr(device.textures.cache, "budget", 0)
    for _ in range(3):
        device.trim()
        assert bind("trilinear") is first
