"""Verdicts on every save, and filters that are broken at launch."""

import pytest

from tests.solutions import HEAD, RIGHT, spoiled
from viewer.errors import InputError

TAG = "// @exercise bilinear\n"


def save(window, file, text):
    file.write_text(text)
    window.notice_changes()
    window.session.verdicts.wait()
    window.settle()
    return " | ".join(message.text for message in window.session.messages.shown)


def test_every_save_brings_a_verdict(headless_window, tmp_path):
    file = tmp_path / "mine.glsl"
    file.write_text(TAG + spoiled("bilinear", " - 0.5", ""))
    window = headless_window(filter=str(file))
    assert "(half-texel)" in window.session.messages.shown[0].text
    shown = save(window, file, TAG + RIGHT["bilinear"][0])
    assert "Passed" in shown and "half-texel" not in shown
    good = window.session.filters(str(file))
    endless = spoiled("bilinear", HEAD + " {", HEAD + " { while (uv.x < -1.0) uv.x -= 1.0;")
    assert "endless-loop" in save(window, file, TAG + endless)
    assert window.session.filters(str(file)) is good
    shown = save(window, file, TAG + spoiled("bilinear", "fract", "frac"))
    assert shown.count("mine.glsl:6: ") == 1 and "endless-loop" not in shown


@pytest.mark.parametrize("broken", ["", f"// @int n 1 1..4\n{HEAD} {{ return n; }}", '#include "part.glsl"'])
def test_a_filter_broken_at_launch_is_waited_for(headless_window, tmp_path, broken):
    file, part = tmp_path / "mine.glsl", tmp_path / "part.glsl"
    file.write_text(broken)
    part.write_text("#version 330")
    window = headless_window(filter=f"{file}:n=2")
    assert window.session.messages.shown[0].text.endswith("(waiting for the fix)")
    before = window.pixels()[:100].copy()
    fixed = "// @int n 1 1..4\n" + RIGHT["bilinear"][0]
    if "include" in broken:
        assert "part.glsl:1" in save(window, file, f"// @int n 1 1..4\n{broken}")
    assert save(window, part if "include" in broken else file, fixed) == "Reloaded mine.glsl"
    assert (window.pixels()[:100] != before).mean() > 0.05


def test_a_missing_filter_is_still_refused(headless_window, tmp_path):
    with pytest.raises(InputError, match=r"gone\.glsl"):
        headless_window(filter=str(tmp_path / "gone.glsl"))
