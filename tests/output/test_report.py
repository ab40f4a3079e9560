import base64
import io
import itertools
import math

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from viewer.analysis.results import Comparison, Evidence, Score
from viewer.output.report import write_report


def score(name, box, gaussian, ms, reads=None, memory=None):
    return Score(name, box, gaussian, "gaussian", 0.1, 0.01, 0.01, 0.01, ms, reads, memory)


SCORES = [score("quick", 20, 30, 1, 9), score("opaque", 19, 40, 10), score("slow", 45, 35, 100, 100)]
UNBEATEN = {"box": ["quick", "slow"], "gaussian": ["quick", "opaque"]}
TRUTH = np.random.default_rng(0).integers(0, 100, (60, 120, 3), np.uint8)
# A fault that is scored, and a larger one that is not.
PICTURE = TRUTH.copy()
PICTURE[20:52, 70:102] += 64
PICTURE[:, :30] = 255


@pytest.fixture
def report(tmp_path):
    def written(scores=SCORES, title="floor", renderer="llvmpipe (LLVM 15)", sampler=None):
        scored = np.indices((60, 120))[1] >= 30
        truths = {"box": TRUTH // 2, "gaussian": TRUTH}
        pictures, flips = [PICTURE] * len(scores), [np.zeros((60, 120), np.float32)] * len(scores)
        evidence = Evidence(title, f"compare {title}", {title: title}, scored, truths, pictures, flips)
        write_report(
            tmp_path / "a.html", Comparison(renderer, (120, 60), 0.75, scores, UNBEATEN, sampler), evidence
        )
        return tmp_path / "a.html"

    return written


def find(page, selector):
    return page.find_element("css selector", selector)


def every(page, selector, expression="node.textContent"):
    script = f"return [...document.querySelectorAll(arguments[0])].map(node => {expression})"
    return page.execute_script(script, selector)


def decoded(url):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB"))


def test_columns_sort_as_numbers_with_missing_figures_last(report, visit):
    page = visit(report())
    for column, names in [(7, "quick slow opaque"), (7, "slow quick opaque"), (3, "opaque slow quick")]:
        find(page, f"thead th:nth-child({column}) button").click()
        assert every(page, "tbody th") == names.split()
    assert every(page, "td:nth-child(7)") == ["\N{EN DASH}", "100.0", "9.0"]
    assert every(page, "td.unbeaten") == ["40.0", "45.0", "20.0", "30.0"]


def test_memory_is_in_mebibytes(report, visit):
    page = visit(report([score("quick", 20, 30, 1, 9, 5_592_404), score("slow", 45, 35, 100)]))
    assert every(page, "thead th:nth-child(8)") == ["MemoryMiB"]
    assert every(page, "td:nth-child(8)") == ["5.33", "\N{EN DASH}"]


def test_the_plot_has_log_time_and_a_front_for_each_truth(report, visit):
    page = visit(report())
    first, second, third = every(page, "circle", "node.cx.baseVal.value")
    assert second - first == pytest.approx(third - second, abs=0.01)
    assert every(page, ".label.unbeaten") == UNBEATEN["box"]
    find(page, "#plot-truth label:last-child").click()
    assert every(page, ".label.unbeaten") == UNBEATEN["gaussian"]


@pytest.mark.parametrize("width", [360, 1200])
def test_crowded_labels_keep_apart_and_the_page_fits(report, visit, width):
    crowd = [score(f"trilinear:bias={n}", 30 + n / 50, 30, 10 + n / 10) for n in range(14)]
    page = visit(report([*SCORES, *crowd, score("long" * 40, 25, 25, 3)]), width)
    boxes = every(page, ".label", "node.getBoundingClientRect().toJSON()")
    assert len(boxes) == 18
    for a, b in itertools.combinations(boxes, 2):
        assert any(p["right"] <= q["left"] or p["bottom"] <= q["top"] for p, q in [(a, b), (b, a)])
    assert every(page, "html", "node.scrollWidth - node.clientWidth") == [0]


def test_the_wipe_shows_the_chosen_pictures_either_side_of_the_divider(report, visit):
    page = visit(report())
    Select(find(page, "#right")).select_by_visible_text("box truth")
    right, left = map(decoded, every(page, "#wipe img", "node.src"))
    assert np.array_equal(left, PICTURE) and np.array_equal(right, TRUTH // 2)

    wipe = find(page, "#wipe")
    every(page, "#wipe", "node.scrollIntoView()")
    drag = ActionChains(page, duration=0).click_and_hold(wipe).move_by_offset(-wipe.size["width"] * 0.4, 0)
    drag.release().move_by_offset(200, 0).perform()
    row = np.asarray(Image.open(io.BytesIO(wipe.screenshot_as_png)).convert("RGB"))[50]
    assert (row == 255).all(axis=1).mean() == pytest.approx(0.1, abs=0.01)
    wipe.send_keys(Keys.RIGHT)
    assert wipe.get_attribute("aria-valuenow") == "12"


def test_crops_show_the_worst_scored_region_beside_the_closer_truth(report, visit):
    page = visit(report(SCORES[:1]))
    drawn = "node.getContext('2d').getImageData(0, 0, 1, 1).data[3]"
    WebDriverWait(page, 30, 0.05).until(lambda _: all(every(page, "canvas", drawn)))
    ours, truth = map(decoded, every(page, "canvas", "node.toDataURL()"))
    assert np.array_equal(ours, PICTURE[20:52, 70:102]) and np.array_equal(truth, TRUTH[20:52, 70:102])


def test_error_maps_follow_their_scale(report, visit):
    page = visit(report())
    unscored, none, full = [48, 54, 66], [0, 0, 4], [252, 253, 191]
    for kind, top, fault in [(1, "64+", full), (2, "1", none)]:
        find(page, f"#map-kind label:nth-child({kind})").click()
        shown = decoded(find(page, "#maps img").get_attribute("src"))
        assert shown[30, [10, 50, 80]].tolist() == [unscored, none, fault]
        assert every(page, "#ticks span")[-1] == top


@pytest.mark.parametrize("name", ["<b>.png", "</script><b>\"'&amp;$title", "<!--<script>é"])
def test_names_stay_text(report, visit, name):
    page = visit(report([score(name, 30, 30, 1)], title=name, renderer=name))
    for selector in ["h1", "tbody th", ".label", "#left option", "figcaption span", "#driver dd"]:
        assert every(page, selector)[0] == name
    assert page.title.startswith(name)
    assert every(page, "#command") == [f"compare {name}"]
    assert every(page, "b") == []


def test_figures_that_cannot_be_plotted(report, visit):
    page = visit(report([score("perfect", math.inf, None, 1), Score("blank", *[None] * 9)]))
    assert every(page, "td:nth-child(2)") == ["\N{INFINITY}", "\N{EN DASH}"]
    assert "No filter" in find(page, "#plot").text


def test_a_name_that_is_not_utf8_is_written(report):
    assert b"<h1>a?.png</h1>" in report(title="a\udcff.png").read_bytes()


def test_the_caveat_says_only_what_is_known_of_the_driver(report):
    software = report().read_bytes()
    assert b"draws on the CPU" in software and b" EWA" not in software
    gpu = report(renderer="Radeon", sampler="A row of <16> probes.").read_bytes()
    assert b"A row of &lt;16&gt; probes." in gpu and b"draws on the CPU" not in gpu


@pytest.mark.parametrize(("width", "rendering"), [(1200, "pixelated"), (130, "auto")])
def test_the_wipe_is_smoothed_only_when_shrunk(report, visit, width, rendering):
    page = visit(report(), width)
    page.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
    assert every(page, "#wipe img", "getComputedStyle(node).imageRendering") == [rendering] * 2
