"""`taa` in the window: live while the camera moves, and `render`'s still once it rests."""

from dataclasses import replace

import numpy as np

from viewer.rendering.pane_images import render_shot

OPTIONS = {"source": "floor", "size": "96x64", "view": "unlit", "layout": "side"}
SPEC = "bilinear:taa=on,taa-frames=6"


def nudge(window):
    window.session.change(time=window.session.settings.time + 0.02)
    window.frame()


def test_each_move_draws_one_frame_from_the_history_and_rest_draws_the_still(headless_window):
    window = headless_window(filter=SPEC, versus="reference:samples=4", **OPTIONS)
    session = window.session
    for _ in range(3):
        nudge(window)
    image = session.canvas.images[0]
    assert image.is_done and not session.is_finished
    live, still = image.target.read(), render_shot(session.device, image.shot)
    alone = replace(image.shot, pane=image.shot.pane.with_look(taa_frames=1))
    assert 0 < np.abs(live - still).mean() < 0.7 * np.abs(render_shot(session.device, alone) - still).mean()
    session.scores.update(session.canvas, now=1e12)
    assert session.scores.of(image) is None

    window.settle()
    assert session.is_finished
    assert np.array_equal(image.target.read(), still)
    assert session.scores.of(image) > 10


def test_a_screenshot_in_motion_waits_for_the_still(headless_window):
    window = headless_window(filter=SPEC, **OPTIONS)
    nudge(window)
    window.session.finish_stills()
    image = window.session.canvas.images[0]
    assert np.array_equal(image.target.read(), render_shot(window.session.device, image.shot))
