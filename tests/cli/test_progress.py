"""The progress bar, on a stream that claims to be a terminal."""

import io
import sys
import threading

import pytest

from viewer import jobs
from viewer.cli import progress
from viewer.cli.main import run


class Terminal(io.StringIO):
    def __init__(self, awaited):
        super().__init__()
        self.awaited, self.has_shown = awaited, threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.has_shown.set()
        return super().write(text)


@pytest.mark.parametrize(
    "words",
    [
        "render -o a.png",
        "render --animate 2 -o a.gif",
        "inspect --pixel 9,20 --json",
        "compare -f nearest --samples 1 --no-shimmer --json",
    ],
)
def test_a_slow_load_shows_a_bar(words, monkeypatch, tmp_path, capsys):
    terminal, load_scene = Terminal("40%"), jobs.load_scene

    def held_until_shown(settings, log, *looks):
        log.progress("reading [red]big\x1b.obj", 0.4)
        terminal.has_shown.wait(20)
        return load_scene(settings, log, *looks)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(jobs, "load_scene", held_until_shown)
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", terminal)
    assert run([*words.split(), "--size", "48x27"]) == 0
    assert terminal.has_shown.is_set()
    assert "Reading [red]big\\x1b.obj" in terminal.getvalue()
    assert capsys.readouterr().out.startswith("{") == ("--json" in words)


def test_the_bar_follows_the_load_and_then_the_work():
    bar = progress.Progress("Rendering")
    assert bar.state() == ("Loading", None)
    bar.log.progress("placing meshes", 0.6)
    assert bar.state() == ("Placing meshes", 0.6)
    bar.report(0.25)
    assert bar.state() == ("Rendering", 0.25)
    bar.report(1)
    assert bar.state() == ("Finishing", None)


def test_a_bar_draws_in_a_legacy_code_page(monkeypatch, tmp_path):
    class Legacy(io.TextIOWrapper):
        def isatty(self):
            return True

        def write(self, text):
            try:
                return super().write(text)
            finally:
                if "40%" in text:
                    shown.set()

    shown, terminal, load_scene = threading.Event(), Legacy(io.BytesIO(), "cp1252"), jobs.load_scene

    def held_until_shown(settings, log, *looks):
        log.progress("reading Łódź.png", 0.4)
        shown.wait(20)
        return load_scene(settings, log, *looks)

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(jobs, "load_scene", held_until_shown)
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", terminal)
    assert run(["render", "--size", "8x8", "-o", str(tmp_path / "a.png")]) == 0
    terminal.flush()
    assert r"\u0141ód\u017a.png" in terminal.buffer.getvalue().decode("cp1252")
