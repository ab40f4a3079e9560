import numpy as np
import pytest
from PIL import Image
from selenium.webdriver.common.by import By

from tests.lessons import HOSTILE, install, lesson
from viewer.cli.main import run
from viewer.diagrams import TABS
from viewer.images.rect import Rect
from viewer.rendering.layouts import arrange
from viewer.tour.export import scaled
from viewer.tour.insets import insets

SIZE = 480, 200


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tour")
    with pytest.MonkeyPatch.context() as patch:
        lessons = install(folder / "course", patch)
        assert (
            run(["tour", "--export", str(folder / "out"), "--size", "{}x{}".format(*SIZE), "--lossless"]) == 0
        )
    return folder / "out", lessons


def test_each_lesson_gets_its_files(exported):
    folder, _ = exported
    names = ["index.html", "moving.webp", "probed.diagram.png", "probed.png", "scaled.png", "zoomed.png"]
    assert sorted(path.name for path in folder.iterdir()) == names
    with Image.open(folder / "moving.webp") as film:
        assert (film.n_frames, film.size) == (3, SIZE)


def test_an_inset_holds_its_own_pane_s_pixels(exported, cli):
    folder, lessons = exported
    settings = scaled(lessons["zoomed"], SIZE)
    cli(
        "render",
        "-f",
        "nearest",
        "-f",
        "trilinear",
        "--layout",
        "side",
        "--size",
        "480x200",
        "-o",
        "bare.png",
    )
    bare, picture = np.asarray(Image.open("bare.png")), np.asarray(Image.open(folder / "zoomed.png"))
    found = insets(lessons["zoomed"], settings, arrange(settings), Rect(0, 0, *SIZE), 0)
    assert [inset.source.x // 240 for inset in found] == [0, 1]
    for (x, y, side, _), (left, top, large, _) in found:
        expected = bare[y : y + side, x : x + side].repeat(large // side, 0).repeat(large // side, 1)
        assert np.array_equal(picture[top : top + large, left : left + large], expected)


@pytest.mark.parametrize(("width", "density"), [(1200, 1), (1200, 1.25), (1200, 2), (360, 1), (400, 3)])
def test_the_page_shows_pictures_unresampled(exported, visit, width, density):
    page = visit(exported[0] / "index.html", width)
    screen = {"width": width, "height": 900, "deviceScaleFactor": density, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    page.refresh()
    ratios = page.execute_script("""
        const all = [...document.images];
        all.forEach((image) => (image.loading = "eager"));
        return Promise.all(all.map((image) => image.decode())).then(() =>
          all.filter((image) => image.className == "exact").map((image) =>
            image.getBoundingClientRect().width * devicePixelRatio / image.naturalWidth));""")
    assert ratios == pytest.approx([2 if density >= 2 else 1] * 4, abs=1e-3)
    assert page.execute_script("return document.documentElement.scrollWidth") <= width


def test_the_page_has_contents_commands_and_literal_text(exported, visit):
    page = visit(exported[0] / "index.html")
    targets = [link.get_dom_attribute("href") for link in page.find_elements(By.CSS_SELECTOR, "nav a")]
    assert targets == ["#chapter-1", "#zoomed", "#probed", "#chapter-2", "#moving", "#scaled"]
    assert all(page.find_elements(By.CSS_SELECTOR, target) for target in targets)
    assert page.find_element(By.CSS_SELECTOR, "#zoomed .text").text == HOSTILE
    command = page.find_element(By.CSS_SELECTOR, "#zoomed pre").get_attribute("textContent")
    assert command == "texelscope floor -f nearest --versus trilinear --layout side"


@pytest.mark.parametrize("name", ["index.html", "moving.webp", "scaled.png", "scaled.avif"])
def test_an_export_replaces_only_its_own_files(name, cli, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch)
    words = "tour", "motion", "--size", "32x18", "--export", "out"
    assert cli(*words)[0] == cli(*words)[0] == 0
    (tmp_path / "out" / name).write_text("mine")
    status, _, errors = cli(*words)
    assert status == 2 and name in errors
    assert (tmp_path / "out" / name).read_text() == "mine"


def test_exact_pictures_keep_their_names(cli, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch)
    for more in (["--lossless"], []):
        assert cli("tour", "motion", "--size", "256x135", "--export", "out", *more)[0] == 0
        assert {path.name for path in (tmp_path / "out").iterdir()} == {
            "index.html",
            "moving.webp",
            "scaled.png",
        }


def test_a_picture_that_changes_format_leaves_no_old_copy(cli, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch)
    for size, suffix in (("32x18", ".webp"), ("256x135", ".avif")):
        assert cli("tour", "stills", "--size", size, "--export", "out")[0] == 0
        assert [path.suffix for path in (tmp_path / "out").glob("zoomed.*")] == [suffix]


def test_every_tab_has_its_own_diagram(cli, tmp_path, monkeypatch):
    tabs = "".join(lesson(tab, more=f'inspect = {{ at = [0.5, 0.7], tab = "{tab}" }}') for tab in TABS)
    install(tmp_path / "course", monkeypatch, {"01-tabs": tabs})
    assert cli("tour", "--size", "128x68", "--export", ".")[0] == 0
    assert len({Image.open(next(tmp_path.glob(f"{tab}.diagram.*"))).tobytes() for tab in TABS}) == len(TABS)


def test_a_failed_export_names_the_lesson_and_writes_no_page(cli, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch, {"01-x": lesson("a", more='captions = ["One", "Two"]')})
    status, _, errors = cli("tour", "--size", "32x18", "--export", "out")
    assert status == 2 and "01-x.toml, lesson 1 (a): it has 2 captions" in errors
    assert list((tmp_path / "out").iterdir()) == []
