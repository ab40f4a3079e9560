"""A teacher's course as a page: its buttons, answers, sound and print style."""

import io
import wave
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By

from tests.lessons import HOSTILE
from viewer.analysis.pane_scores import pane_scores
from viewer.cli.main import run
from viewer.jobs import rendered
from viewer.settings.options import apply_options
from viewer.settings.records import Settings
from viewer.tour.lesson import Sound
from viewer.tour.page_text import needs_window, prose
from viewer.tour.sounds import descriptions, true_and_sampled

# Two lessons have names that the page could use for its own parts.
COURSE = f"""
title = "{HOSTILE}"
[[lesson]]
name = "choice"
title = "Choice"
text = "Look."
try = "Press `5`."
label = "{HOSTILE}"
captions = ["{HOSTILE}"]
settings = {{ source = "floor", filter = "nearest" }}
[[lesson.variant]]
label = "Smooth"
text = "Blurred."
try = "Compare them."
settings = {{ filter = "trilinear" }}

[[lesson]]
name = "question"
title = "Which?"
summary = "The secret."
text = "Guess."
captions = ["{HOSTILE}"]
settings = {{ source = "floor", filter = "nearest" }}
answer = {{ text = "The secret.", scores = true, captions = ["Mips"], settings = {{ filter = "trilinear" }} }}

[[lesson]]
name = "page-data"
title = "Film"
text = "Watch."
settings = {{ source = "floor", filter = "nearest" }}
animate = {{ frames = 2, duration = 0.2 }}

[[lesson]]
name = "answers"
title = "Tone"
text = "Listen."
board = "aliasing-1d"
sound = {{ tone = 3000, rate = 4000 }}
"""
SMALL = "--size", "128x68"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handout")
    (folder / "mine.toml").write_text(COURSE)
    assert run(["tour", str(folder / "mine.toml"), *SMALL, "--export", str(folder)]) == 0
    return folder


@pytest.fixture
def page(folder, visit):
    page = visit(folder / "index.html")
    yield page
    _emulate(page)


def _emulate(page, **media):
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", media)


def _shown(page, selector):
    return [each for each in page.find_elements(By.CSS_SELECTOR, selector) if each.is_displayed()]


def _files(page, selector):
    return [Path(each.get_dom_attribute("src")).stem for each in _shown(page, f"{selector} img")]


def test_the_keyboard_switches_pictures(page):
    assert [each.text for each in _shown(page, "h1, .switch label")] == [HOSTILE, HOSTILE, "Smooth"]
    assert _files(page, "#choice") == ["choice"]
    assert _shown(page, "#choice .try b")[0].text == "Try in the window"
    page.find_element(By.CSS_SELECTOR, "#choice input").send_keys(Keys.ARROW_RIGHT)
    assert _files(page, "#choice") == ["choice.2"]
    assert [each.text for each in _shown(page, "#choice .view :is(.text, .try)")] == [
        "Blurred.",
        "Try Compare them.",
    ]


def test_an_answer_waits_to_be_asked_for(page):
    assert "secret" not in page.find_element(By.TAG_NAME, "main").text
    assert "secret" not in _shown(page, "#question img")[0].get_dom_attribute("alt")
    page.find_element(By.CSS_SELECTOR, ".answer summary").send_keys(Keys.ENTER)
    assert "secret" in page.find_element(By.ID, "question").text
    assert _files(page, "#question") == ["choice", "question.answer"]  # the same picture is written once


def test_paper_has_every_variant_and_the_answers_last(page):
    _emulate(page, media="print")
    assert _files(page, "main") == ["choice", "choice.2", "choice", "page-data", "answers", "question.answer"]
    assert page.find_element(By.TAG_NAME, "main").text.endswith("The secret.")
    assert not _shown(page, ".switch, button, audio")


def test_an_animation_pauses_and_respects_reduced_motion(page):
    assert _files(page, "#page-data") == ["page-data"]
    page.find_element(By.CSS_SELECTOR, ".pause").click()
    assert _files(page, "#page-data") == []
    still = Image.open(io.BytesIO(_shown(page, "#page-data canvas")[0].screenshot_as_png)).convert("L")
    assert np.std(still) > 20
    _emulate(page, features=[{"name": "prefers-reduced-motion", "value": "reduce"}])
    page.refresh()
    assert _files(page, "#page-data") == [] and _shown(page, ".pause")[0].text == "Play"


def test_the_browser_reads_both_sounds(page):
    lengths = page.execute_script("""
        return Promise.all([...document.querySelectorAll("audio")].map((player) => new Promise((done) => {
          player.onloadedmetadata = player.onerror = () => done(player.duration);
          player.load();
        })));""")
    assert lengths == pytest.approx([1, 1])


def test_a_score_needs_no_pane_of_truth(page):
    settings = Settings(size=(256, 68))
    options = {"source": "floor", "filter": "trilinear", "versus": "reference", "layout": "side"}
    with rendered(apply_options(settings, options), print) as canvas:
        score, none = pane_scores(canvas)
    alt = page.find_element(By.CSS_SELECTOR, ".answer img").get_dom_attribute("alt")
    assert none is None and 10 < score < 40
    assert alt.endswith(f"Mips \u00b7 {score:.1f} dB.")


def test_one_lesson_is_a_png_whose_command_names_its_file(cli):
    Path("mine.toml").write_text(COURSE.replace("scores = true, ", ""))
    assert cli("tour", "mine.toml", "choice", *SMALL, "--export", "out")[0] == 0
    with Image.open("out/choice.png") as picture:
        assert picture.info["Command"] == "texelscope tour mine.toml choice --size 128x68 --export ."
    # The whole course then refreshes that file, and takes its own sounds for its own.
    assert [cli("tour", "mine.toml", *SMALL, "--export", "out")[0] for _ in range(2)] == [0, 0]
    assert sorted(path.name for path in Path("out").glob("choice*")) == ["choice.2.png", "choice.png"]


def _pitch(data, start=0.0, end=1.0):
    with wave.open(io.BytesIO(data)) as file:
        rate, samples = file.getframerate(), np.frombuffer(file.readframes(-1), np.int16)
    part = samples[int(start * rate) : int(end * rate)]
    return np.abs(np.fft.rfft(part)).argmax() * rate / len(part)


@pytest.mark.parametrize(("tone", "rate", "heard"), [(3000, 4000, 1000), (440, 4000, 440), (9000, 8100, 900)])
def test_a_sampled_tone_folds_at_half_the_rate(tone, rate, heard):
    sound = Sound((tone, tone), rate)
    assert [_pitch(each) for each in true_and_sampled(sound, "x")] == [tone, heard]
    assert descriptions(sound)[1].endswith(f": {heard:,} Hz")


def test_a_rising_sweep_is_heard_to_fall():
    true, sampled = true_and_sampled(Sound((500, 3500), 4000), "x")
    assert [_pitch(each, 2.45, 2.55) for each in (true, sampled)] == pytest.approx([3000, 1000], abs=50)


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("`Shift+5` `nearest` `t`", "<kbd>Shift+5</kbd> <code>nearest</code> <code>t</code>"),
        ("$x_{<i>}^{2}$", '<span class="formula">x<sub>&lt;i&gt;</sub><sup>2</sup></span>'),
        (r"$\2{a}$", '<span class="formula"><span class="series-2">a</span></span>'),
        ("$5 or $6 <b>", "$5 or $6 &lt;b&gt;"),
    ],
)
def test_marks_become_html_and_words_stay_text(text, html):
    assert prose(text) == html


def test_keys_and_the_pointer_need_the_window():
    tries = "Press `T`.", "Drag the dot.", "Switch to `bilinear`."
    assert [needs_window(each) for each in tries] == [True, True, False]
