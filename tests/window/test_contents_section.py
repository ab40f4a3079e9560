"""The panel's section on what the file holds."""

from viewer.window.gui.painter import Painter


def test_the_panel_says_what_the_file_holds_and_what_is_missing(headless_window, tmp_path, monkeypatch):
    (tmp_path / "a.obj").write_text("mtllib gone.mtl\nv 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n")
    window, painted = headless_window(source=str(tmp_path / "a.obj")), []
    window.press("Tab")
    window.click("contents/Contents")
    monkeypatch.setattr(Painter, "text", lambda _, face, x, y, text, *rest, **named: painted.append(text))
    window.press("Tab", "Tab")
    assert {"1 triangle, 3 vertices", "x 0 to 2, y 0 to 1, z 0 to 0"} <= set(painted)
    assert "gone.mtl" in painted[painted.index("Left out or changed") + 1]
