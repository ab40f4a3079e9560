"""The window goes on while textures arrive, and passes off nothing as finished."""

import numpy as np
import pytest

import viewer
from tests.samples import noise, save
from viewer.diagrams.pyramid import storage_text
from viewer.errors import InputError
from viewer.rendering import preload
from viewer.settings.records import Spec
from viewer.window.gui.overlays import labels
from viewer.window.state.edits import take_screenshot

KAISER = Spec("trilinear", (("mip-kernel", "kaiser"),))


@pytest.fixture
def hold(monkeypatch):
    """From `hold()` to `hold(None)` no texture arrives; `hold(error)` fails the next that would."""
    advance = preload.Preload.advance

    def hold(outcome="wait"):
        def fail(*_):
            hold(None)
            raise outcome

        monkeypatch.setattr(preload, "_WORTH_A_THREAD", 1)
        held = advance if outcome is None else (lambda *_: None) if outcome == "wait" else fail
        monkeypatch.setattr(preload.Preload, "advance", held)

    return hold


@pytest.fixture
def window(headless_window):
    return headless_window(source="quad", filter="trilinear", versus="reference:samples=2", size="96x64")


def frames(window, count=3):
    for _ in range(count):
        window.session.wait_for_load(10)
        window.now += 1
        window.frame()


def figures(window, index):
    return labels._figures(window.ui, [window.session.canvas.images[index]])


@pytest.mark.parametrize("size", [(64, 64), (60, 50)])
def test_geometry_comes_first_and_its_textures_compile_nothing(window, hold, tmp_path, size):
    session, path = window.session, str(save(tmp_path, noise(*size)))
    session.change(versus=Spec("nearest"))
    hold()
    session.change(source=path)
    frames(window)
    drawn = session.canvas.linear()
    assert session.settings.source == path and not session.is_finished and session.progress
    assert np.ptp(drawn[drawn[..., 3] == 1][:, :3]) < 0.05
    compiled = session.device.programs.cache.misses
    hold(None)
    window.settle()
    assert session.is_finished and session.device.programs.cache.misses == compiled
    usual = viewer.render(path, filter="trilinear", versus="nearest", size="96x64")
    assert np.array_equal(session.canvas.linear(), usual)


def test_a_pane_keeps_its_picture_and_follows_the_camera_but_is_not_measured(window, hold):
    session = window.session
    window.ui.inspector.show()
    window.settle(1)
    assert window.ui.inspector.live_probe.probe and session.scores.of(session.canvas.images[0])
    before = session.canvas.linear()
    hold()
    session.change(filter=KAISER)
    frames(window)
    assert np.array_equal(session.canvas.linear(), before)
    assert window.ui.inspector.live_probe.probe is None
    assert session.scores.of(session.canvas.images[0]) is None
    assert "still the last picture" in figures(window, 0) and figures(window, 1)[0].endswith(" ms")
    work = session._streaming.preload
    session.change(fov=20.0)
    frames(window)
    assert session._streaming.preload is work and not np.array_equal(session.canvas.linear(), before)
    hold(None)
    window.settle(1)
    assert window.ui.inspector.live_probe.probe.shot.pane.look.mip_kernel == "kaiser"


def test_a_further_change_cancels_the_work(window, hold):
    session = window.session
    hold()
    session.change(filter=KAISER)
    work = session._streaming.preload
    session.change(filter=Spec("trilinear"))
    assert not session.is_streaming and work._pyramids._is_released


def test_a_refused_change_leaves_the_work_running(window, hold, tmp_path):
    session, broken = window.session, tmp_path / "broken.glsl"
    broken.write_text("not a filter")
    hold()
    session.change(filter=KAISER)
    assert not session.change(filter=Spec(str(broken), (("mip-kernel", "point"),)))
    hold(None)
    window.settle()
    assert session.canvas.images[0].shot.pane.spec == KAISER


def test_textures_that_fail_bring_the_old_scene_back(window, hold, tmp_path):
    session = window.session
    before, loaded = session.canvas.linear(), session.loaded
    hold()
    session.change(source=str(save(tmp_path, noise(32, 32))))
    frames(window)
    hold(InputError("texture.png: no room"))
    window.settle()
    assert [message.text for message in session.messages.shown] == ["texture.png: no room"]
    assert (session.settings.source, session.loaded) == ("quad", loaded)
    assert np.array_equal(session.canvas.linear(), before)


def test_summed_area_tables_are_made_between_frames(window, monkeypatch):
    session = window.session
    monkeypatch.setattr("viewer.window.state.table_preload._WORTH_SPREADING", 1)
    made = session.device.textures.tables.misses
    session.change(filter=Spec("sat"), versus=Spec("nearest"))
    assert session.progress == ("Making summed-area tables", 0) and session.canvas.interim
    assert session.device.textures.tables.misses == made + 1  # the stand-in's, to try the filter
    window.settle()
    usual = viewer.render("quad", filter="sat", versus="nearest", size="96x64")
    assert np.array_equal(session.canvas.linear(), usual)


def test_a_screenshot_waits_for_the_textures(window, hold, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hold()
    window.session.change(filter=KAISER)
    take_screenshot(window.session)
    frames(window)
    assert not list(tmp_path.rglob("*.png"))
    hold(None)
    window.settle()
    assert len(list(tmp_path.rglob("*.png"))) == 1


def test_labels_and_the_inspector_give_the_memory_of_8_bit_texels(headless_window, tmp_path):
    window = headless_window(source=str(save(tmp_path, noise(1024, 1024))), filter="trilinear", size="96x64")
    window.ui.inspector.show()
    window.settle(1)
    assert "5.33 MiB" in figures(window, 0)
    text = storage_text(window.ui.inspector.live_probe.probe.texels, "generated")
    assert "takes 4 MiB and all generated levels 5.33 MiB" in text


def test_a_stack_is_made_in_the_background_and_again_for_another_wrap(window, hold):
    session = window.session
    for wrap in ("mirror", "border"):
        spec = Spec("stack", (("wrap", wrap),))
        hold()
        session.change(filter=spec, versus=Spec("nearest"))
        frames(window)
        held = [each.plan.recipe.stack for each in session.device.textures.cache if each.sizes[0][0] > 64]
        assert not session.is_finished and (wrap, wrap) not in held
        hold(None)
        window.settle()
        usual = viewer.render("quad", filter=str(spec), versus="nearest", size="96x64")
        assert np.array_equal(session.canvas.linear(), usual)
