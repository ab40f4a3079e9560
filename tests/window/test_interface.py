import numpy as np
import pytest
from PIL import Image
from slimgui import imgui

from benchmarks.glnames import count_objects
from viewer.errors import InputError
from viewer.loaders.builtin import builtin_scenes
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, Spec
from viewer.window.gui import interface
from viewer.window.gui.painter import Painter
from viewer.window.input.actions import actions, key_table
from viewer.window.state import drawing

FILTER = "vec4 filter_texture(Texture tex, vec2 uv, vec2 dx, vec2 dy) {{ return {}; }}"


def colour(window):
    return window.session.picture.read()[200, 40, :3].tolist()


def test_a_bad_source_is_raised_at_the_start(headless_window):
    with pytest.raises(InputError, match="did you mean 'crate'"):
        headless_window(source="crat")


def test_rapid_presses_all_count_and_the_window_then_rests(headless_window):
    window = headless_window()
    window.press("N", "N", "2", "N")
    assert window.session.title == f"{list(builtin_scenes())[3]} - bilinear vs hw-trilinear - Texelscope"
    window.settle(10)
    assert not window.frame()


def test_look_keys_change_the_left_spec_only_where_it_sets_them(headless_window):
    window = headless_window(filter="bicubic:wrap=mirror")
    window.press("W", "P", "H", "H", "Ctrl+C")
    assert "-f bicubic:wrap=clamp --versus hw-trilinear --interpolation affine" in window.copied[0]


def test_hidpi_fills_the_window_and_follows_the_cursor(headless_window):
    window = headless_window(scale=2, size="800x600")
    for part in (np.s_[120:500, :350], np.s_[120:500, 450:]):
        assert np.array_equal(window.pixels()[part], window.session.picture.read()[..., :3][part])
    window.drag((200, 100), (100, 100))
    assert window.session.settings.split == 0.25
    clicks = []
    window.ui.mouse.pointer.on_click.append(lambda *pixel: clicks.append(pixel))
    window.drag((300, 100), (330, 100))
    window.drag((300, 200), (300, 200))
    assert clicks == [(600, 400)]
    window.press("M")
    box = window.ui.places["magnifier"]
    magnified = window.pixels()[int(2 * box.y + box.height), int(2 * box.x + box.width)]
    assert np.array_equal(magnified, window.session.picture.read()[400, 600, :3])


def test_the_panel_has_every_setting_and_leaves_the_keys_working(headless_window):
    window = headless_window(size="400x2600", filter="nearest")
    window.press("Tab")
    window.click("shared/Uses of textures")
    window.click("picture/Maps")
    assert {*PANE_SETTINGS, *PICTURE_SETTINGS} <= {name.split("/")[-1] for name in window.ui.places}
    assert window.ui.places["shared/normal-convention"].x > window.ui.places["shared/view"].x
    window.click("shared/view")
    window.click("shared/view/uv")
    window.press("2")
    assert (window.session.settings.look.view, window.session.settings.filter.name) == ("uv", "bilinear")
    assert window.session.settings.eye is None


def test_a_shader_saved_with_an_error_leaves_the_last_good_one(headless_window, tmp_path):
    path = tmp_path / "a##%s.glsl"
    path.write_text(FILTER.format("vec4(1, 0, 0, 1)"))
    window = headless_window(view="unlit")
    window.events.drop([str(path)])
    path.write_text(FILTER.format("oops"))
    window.notice_changes()
    window.settle(60)
    assert colour(window) == [255, 0, 0]
    assert path.name in window.session.messages.shown[0].text
    path.write_text(FILTER.format("vec4(0, 1, 0, 1)"))
    window.notice_changes()
    window.settle(60)
    assert (colour(window), window.session.messages.shown) == ([0, 255, 0], [])


def test_a_texture_overwritten_slowly_stays_until_it_is_whole(headless_window, tmp_path):
    image, model = tmp_path / "a.png", tmp_path / "a.obj"
    Image.new("RGB", (8, 8), "blue").save(image)
    blue = image.read_bytes()
    Image.new("RGB", (8, 8), "red").save(image)
    (tmp_path / "a.mtl").write_text("newmtl a\nKd 1 1 1\nmap_Kd a.png")
    model.write_text("mtllib a.mtl\nusemtl a\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nvt 0 0\nf 1/1 2/1 3/1")
    window = headless_window(source=model, view="unlit", eye="0,0,1", target="0,0,0")
    before = window.session.settings
    image.write_bytes(blue[:30])
    window.notice_changes()
    assert colour(window) == [255, 0, 0]
    image.write_bytes(blue)
    window.notice_changes()
    window.events.drop([str(tmp_path / "absent.obj")])
    window.settle()
    assert (colour(window), window.session.settings) == ([0, 0, 255], before)
    assert "absent.obj" in window.warnings[-1]


def test_fields_sliders_and_popups(headless_window):
    window = headless_window(size="400x1900", filter="nearest")
    window.press("Tab")
    window.click("picture/eye")
    for character in "1,2,3":
        window.events.press(character)
        window.events.type(character)
    window.settle()
    for is_down in (True, False):
        window.events.edit_key(imgui.Key.KEY_ENTER, is_down)
    window.settle()
    assert (window.session.settings.eye, window.session.settings.filter.name) == ((1, 2, 3), "nearest")
    window.click("picture/fov")
    assert 55 < window.session.settings.fov < 70
    box = window.ui.places["picture/background"]
    window.drag(*[(box.x - 15, box.y + 10)] * 2)
    window.press("Esc")
    assert not window.ui.workspace.wants_to_quit
    window.press("Esc")
    assert window.ui.workspace.wants_to_quit


def test_every_key_gives_feedback(headless_window, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    window = headless_window(size="160x120", texture="checker")
    keys = {key for group in actions().values() for action in group for key in action.keys}
    for key in [*sorted(keys - {"Space", "I", "L", "Tab", "?", "F1", "F11", "Q", "Esc"}), "Space"]:
        window.now += 60
        window.events.press(key)
        assert [message.tone for message in window.session.messages.shown] == ["note"], key
    assert "| `F`, `Shift+F` | Next, previous filter |" in key_table()


@pytest.mark.parametrize(("texture", "steps"), [("checker", 1), ("wood", 2)])
def test_stepping_passes_quietly_over_a_filter_that_is_refused(headless_window, texture, steps):
    window = headless_window(size="160x120", texture=texture, filter="nearest")
    names = window.session.filters.names
    before = names.index("exact") - 1
    window.session.change(filter=Spec(names[before]))
    window.events.press("F")
    assert window.session.settings.filter.name == names[(before + steps) % len(names)]
    assert window.warnings == []


def test_a_map_s_row_offers_the_built_in_ones_of_its_use(headless_window):
    window = headless_window(source="quad", size="400x1500", filter="nearest")
    window.press("Tab")
    window.click("picture/Maps")
    window.click("picture/normal-map/offers")
    offered = {name.split("/")[-1] for name in window.ui.places if name.startswith("picture/normal-map/")}
    assert {"brick-normal", "cobble-normal"} <= offered and not offered & {"brick", "cobble-height"}
    window.click("picture/normal-map/brick-normal")
    assert "normal" in window.session.scene.model.meshes[0].material.slots
    window.click("picture/normal-map/offers")
    window.click("picture/normal-map/own")
    assert window.session.settings.normal_map is None


def test_a_lightly_supersampled_pane_is_whole_in_motion(headless_window, monkeypatch):
    window = headless_window(filter="nearest:ssaa=2", versus="none", size="600x300")
    monkeypatch.setattr(drawing, "_DRAW_SECONDS", 0)
    window.events.press("Space")
    window.now += 0.1
    window.frame()
    assert window.session.settings.time > 0
    assert window.session.canvas.linear()[-1, :, 3].min() == pytest.approx(1)


def test_an_outgrown_glyph_atlas_is_released_within_the_frame(headless_window, monkeypatch):
    window = headless_window(source="quad", filter="nearest")
    ctx = window.session.device.ctx

    def largest():
        return max(atlas.width * atlas.height for atlas in imgui.get_platform_io().textures)

    before, area = count_objects(ctx), largest()

    def overlay(ui):
        Painter(imgui.get_background_draw_list()).text(ui.faces.body._replace(size=300), 0, 0, "WQM@")

    monkeypatch.setattr(interface, "_OVER_ALL", (overlay,))
    window.ui.redraws.request()
    window.frame()
    assert largest() > area
    assert count_objects(ctx) == before
