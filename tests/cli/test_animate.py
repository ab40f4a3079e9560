from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

SMALL = "render", "crate", "-f", "nearest", "--size", "96x64"


def frames_of(name):
    with Image.open(name) as film:
        return [
            (np.asarray(f.convert("RGBA"), int), f.info["duration"]) for f in ImageSequence.Iterator(film)
        ]


@pytest.mark.parametrize("suffix", ["webp", "png", "apng", "gif"])
@pytest.mark.parametrize(
    "more", [("--versus", "bilinear"), ("--background", "transparent")], ids=["two", "clear"]
)
def test_frames_are_the_stills_at_their_times(cli, suffix, more):
    assert cli(*SMALL, *more, "--time", 1, "--animate", 3, "--duration", 6, "-o", f"film.{suffix}")[0] == 0
    for (frame, delay), time in zip(frames_of(f"film.{suffix}"), (1, 3, 5), strict=True):
        cli(*SMALL, *more, "--time", time, "-o", "still.png")
        still = np.asarray(Image.open("still.png").convert("RGBA"), int)
        assert delay == 2000
        assert np.array_equal(frame[..., 3], still[..., 3])
        assert np.abs(frame - still)[still[..., 3] > 0].mean() <= (2 if suffix == "gif" else 0)


def test_one_period_is_the_default_and_the_file_is_repeatable(cli):
    from viewer.loaders.builtin import builtin_scenes

    period, files = builtin_scenes()["floor"]["motion"]["period"], []
    for _ in range(2):
        cli("render", "--size", "48x32", "--animate", 7, "-o", "film.gif")
        files.append(Path("film.gif").read_bytes())
    assert files[0] == files[1]
    assert sum(delay for _, delay in frames_of("film.gif")) == 1000 * period


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--animate 4 -o a.jpg", "a.jpg: an animation must be"),
        ("--animate 4 -o a.npy", "a.npy: an animation must be"),
        ("--animate 4 -o a.png --expect b.png", "--expect"),
        ("--animate 4", "needs -o"),
        ("--animate 1 -o a.gif", "animate"),
        ("--animate 1001 -o a.gif", "1000"),
        ("--animate 900 -o a.gif", "million pixels"),
        ("--animate 4 --duration 0 -o a.gif", "duration"),
        ("--animate 4 -o missing/a.gif", "does not exist"),
        ("--duration 2 -o a.png", "needs --animate"),
        ("-o a.gif", "needs --animate"),
    ],
)
def test_refusals(cli, tmp_path, words, message):
    status, _, errors = cli("render", *words.split())
    assert status == 2 and message in errors and errors.count("\n") == 1
    assert list(tmp_path.iterdir()) == []
