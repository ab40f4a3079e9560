import numpy as np
import pytest
from slimgui import imgui

from benchmarks.glnames import count_objects
from tests.window.driver import wait_until
from viewer.diagrams import TABS
from viewer.diagrams.sketch import Box
from viewer.window.gui import interface, theme
from viewer.window.gui.inspector import dock
from viewer.window.gui.inspector.highlights import outline
from viewer.window.gui.recording import Recording
from viewer.window.state import live_probe


@pytest.fixture
def inspecting(headless_window):
    def start(**options):
        window = headless_window(**{"size": "640x400", "filter": "trilinear", "view": "unlit", **options})
        window.press("I")
        return window

    return start


def inspection(window):
    return window.ui.inspector.live_probe.probe.inspection


def middle(box):
    return box.x + box.width / 2, box.y + box.height / 2


def test_the_dock_takes_room_from_the_picture_and_gives_it_back(inspecting):
    window = inspecting(source="crate")
    ui = window.ui
    assert inspection(window).texture
    assert window.session.picture.size == (ui.places["inspector"].x, 400)
    assert ui.places["hint/help"].right < ui.places["inspector"].x
    window.press("Tab")
    assert ui.areas.panel.right < ui.places["inspector"].x
    window.press("Esc")
    assert (window.session.picture.size, ui.inspector.is_open, ui.workspace.wants_to_quit) == (
        (640, 400),
        False,
        False,
    )


def test_the_pin_follows_clicks_keys_filters_and_the_camera(inspecting):
    window = inspecting(layout="side")
    right = window.session.canvas.cells[1].frame
    window.drag(*[(right.x + 40, 300)] * 2)
    assert (inspection(window).filter, inspection(window).pixel) == ("hw-trilinear", (40, 300))
    window.press("Right", "Shift+Up", "Shift+2")
    assert (inspection(window).filter, inspection(window).pixel) == ("bilinear", (41, 290))
    assert window.ui.places["inspector/pin"][:2] == (right.x + 41, 290)
    before = inspection(window).uv
    window.drag((20, 200), (50, 210))
    assert inspection(window).pixel == (41, 290)
    assert inspection(window).uv != before
    window.press(*["Shift+Left"] * 5, "C", "C", "C")
    assert inspection(window).filter == "trilinear"


def test_slow_work_waits_for_rest_and_then_nothing_is_drawn(inspecting, monkeypatch):
    window = inspecting()
    assert inspection(window).reference is None
    window.settle(1)
    assert inspection(window).reference is not None
    assert not window.frame()
    monkeypatch.setattr(dock, "draw_texture_space", lambda *_: pytest.fail("drawn again"))
    monkeypatch.setattr(live_probe, "probe_pixel", lambda *_: pytest.fail("probed again"))
    window.ui.redraws.request()
    assert window.frame()


def test_a_slow_probe_lags_behind_the_pin_and_then_catches_up(inspecting):
    window = inspecting()
    x, y = inspection(window).pixel
    window.ui.inspector.live_probe.charge(window.now - 0.1)
    window.press("Down")
    assert inspection(window).pixel == (x, y)
    window.settle(0.35)
    assert inspection(window).pixel == (x, y + 1)


def test_a_supersampled_pane_is_probed_only_at_rest(inspecting):
    window = inspecting(filter="bilinear:ssaa=2")
    x, y = inspection(window).pixel
    window.press("Left", "Left")
    assert inspection(window).pixel == (x, y)
    window.settle(1)
    assert inspection(window).pixel == (x - 2, y)


def test_texture_space_pans_and_zooms_without_moving_the_camera(inspecting):
    window = inspecting()
    inspector, settings = window.ui.inspector, window.session.settings
    box = window.ui.places["inspector/diagram"]
    x, y = middle(box)

    def view():
        return inspector.view(inspector.live_probe.probe, box)

    first = view()
    window.drag((x, y), (x + 30, y - 20))
    window.events.scroll(2)
    window.settle()
    assert view().zoom > first.zoom
    assert view().to_texel(box, (x + 30, y - 20)) == pytest.approx(first.to_texel(box, (x, y)))
    window.click("inspector/level/3")
    assert view().level == 3
    window.click("inspector/fit-footprint")
    assert (view(), window.session.settings) == (first, settings)


def test_both_views_light_the_same_triangle(inspecting):
    window = inspecting(source="quad", layout="single")
    ui, lit = window.ui, set()
    for pixel in ((60, 190), (170, 190), (115, 150), (115, 250)):
        window.drag(pixel, pixel)
        triangle = inspection(window).mesh, inspection(window).triangle
        assert ui.inspector.hovered_triangle == triangle
        corners = outline(ui.inspector.live_probe.probe.shot, triangle)
        (x, y), (across, down) = (corners - pixel).T, (np.roll(corners, -1, axis=0) - corners).T
        assert abs(np.sign(x * down - y * across).sum()) == len(corners) >= 3
        window.events.move(middle(ui.places["inspector/diagram"]))
        window.settle()
        assert ui.inspector.hovered_triangle == triangle
        lit.add(triangle)
    assert len(lit) == 2


def test_every_tab_draws_at_hidpi_and_leaves_no_objects_behind(inspecting):
    window = inspecting(scale=2, size="1200x800", texture="checker", source="quad")
    counts, pages = [], set()
    for _ in range(2):
        for tab in TABS:
            window.ui.inspector.show((150, 410), tab)
            window.settle()
            window.settle(1)
            x, y, width, height = (int(2 * side) for side in window.ui.places["inspector/diagram"])
            pages.add(window.pixels()[y : y + height, x : x + width].tobytes())
        counts.append(count_objects(window.session.device.ctx))
    assert (len(pages), inspection(window).pixel, window.warnings) == (len(TABS), (150, 410), [])
    assert counts[0] == counts[1]
    window.events.move(middle(window.ui.places["inspector/diagram"]))
    window.events.scroll(-1)
    assert window.ui.inspector.scroll > 0


def test_a_background_pixel_has_no_diagram(inspecting):
    window = inspecting(source="crate")
    window.drag((2, 2), (2, 2))
    assert not inspection(window).hit
    assert "inspector/diagram" not in window.ui.places


def test_a_drawing_may_have_more_vertices_than_sixteen_bits_can_count(headless_window, monkeypatch):
    def overlay(ui):
        sketch = Recording(ui.session.device.ctx, ui.faces, ui.areas.scale)
        for _ in range(17_000):
            sketch.fill(Box(0, 0, 2, 2), (0, 0, 1, 1))
        sketch.fill(Box(10, 10, 5, 5), (1, 0, 0, 1))
        sketch.replay(imgui.get_background_draw_list(), ui.renderer)

    monkeypatch.setattr(interface, "_OVER_ALL", (overlay,))
    pixels = headless_window(source="quad").pixels()
    assert (pixels[1, 1].tolist(), pixels[12, 12].tolist()) == ([0, 0, 255], [255, 0, 0])


def test_the_inspector_in_the_real_window(real_window):
    window = real_window("--size", "700x400", "-f", "bilinear", "--layout", "single")
    accent = [round(255 * channel) for channel in theme.ACCENT[:3]]

    def is_sighted(x, y):
        arms = window.pixels()[[y, y, y - 26, y + 26], [x - 26, x + 26, x, x]]
        return np.abs(arms.astype(int) - accent).max() < 30

    window.xdotool("key", "i")
    window.wait_for_title(r"pixel [0-9]+, [0-9]+ - Texelscope")
    window.xdotool("mousemove", 100, 250, "click", 1, "key", "Right", "shift+Down", "5")
    window.wait_for_title("trilinear - pixel 101, 260 - Texelscope")
    wait_until(lambda: is_sighted(101, 260), "the mark on the pixel")
    window.xdotool("key", "Escape")
    window.wait_for_title("trilinear - Texelscope")
    window.xdotool("key", "Escape")
    assert window.process.wait(30) == 0


def test_a_solid_texture_is_not_called_missing(inspecting, monkeypatch):
    said = []
    monkeypatch.setattr(dock.Dock, "_say", lambda _, box, text: said.append(text))
    inspecting(source="quad", solid="solid-wood")
    assert "3D texture" in said[-1]


def test_choosing_a_map_by_key_and_by_button(inspecting):
    window = inspecting(source="wall")
    maps = inspection(window).maps
    assert inspection(window).map == maps[0] == "base"
    window.press("O")
    window.settle(1)
    assert inspection(window).map == "normal"
    window.press("Shift+O", "Shift+O")
    window.settle(1)
    assert inspection(window).map == maps[-1]
    window.click("inspector/map/normal")
    window.settle(1)
    assert "normal" in inspection(window).texture


def test_an_edge_is_named_on_the_background_too(inspecting, monkeypatch):
    said = []
    monkeypatch.setattr(dock, "wrapped", lambda _, text, *__: said.append(text) or [text])
    window = inspecting(source="quad", layout="single", eye="0,0,5", target="0,0,0", ortho=400 / 100.3)
    window.ui.inspector.show((window.session.picture.size[0] // 2, 99))
    window.settle(1)
    window.settle(1)
    assert inspection(window).reference[3] == pytest.approx(0.3, abs=0.01)
    assert any("70% of it is on the background, 30% on" in text for text in said)
