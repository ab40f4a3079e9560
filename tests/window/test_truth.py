"""The ground truth in the window."""

import pytest

from viewer.window.gui.overlays.labels import _figures
from viewer.window.state import drawing


def test_the_truth_refines_between_key_presses_and_scores_the_other_pane(headless_window, monkeypatch):
    monkeypatch.setattr(drawing, "_DRAW_SECONDS", 0)
    window = headless_window(filter="nearest", size="96x64", view="unlit")
    session = window.session
    window.events.press("Shift+0")
    for _ in range(3):
        window.frame()
    truth = session.canvas.images[1]
    early = session.picture.read()[40:, 60:].mean()
    assert 0 < truth.progress < 0.1
    assert "unfinished truth" in _figures(window.ui, [truth])
    session.scores.update(session.canvas, now=1e12)
    assert session.scores.figures(session.canvas.images[0])[0].endswith("dB so far")

    # Changing the other pane, or moving the wipe, does not start the truth again.
    before = truth.progress
    window.events.press("6")
    session.change(split=0.4)
    assert (session.canvas.images[1], truth.progress) == (truth, before)

    monkeypatch.undo()
    window.settle()
    assert session.picture.read()[40:, 60:].mean() == pytest.approx(early, rel=0.1)
    assert "unfinished truth" not in _figures(window.ui, [truth])
    assert session.scores.figures(session.canvas.images[0])[0].endswith("dB")
    good = session.scores.of(session.canvas.images[0])
    window.press("1")
    assert good > session.scores.of(session.canvas.images[0]) + 10
