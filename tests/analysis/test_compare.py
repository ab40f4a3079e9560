"""`texelscope compare` and `viewer.compare`, as users meet them."""

import json
import shlex
from dataclasses import replace

import pytest

import viewer
from viewer.analysis import request
from viewer.analysis.request import read_request

SMALL = {"size": "64x36", "samples": 32}
QUICK = ("--size", "64x36", "--samples", 32)


def write_filter(folder, body, name="mine.glsl"):
    signature = "vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy)"
    (folder / name).write_text(f"{signature} {{\n    {body}\n}}\n")
    return folder / name


def test_json_has_every_figure(cli):
    status, output, _ = cli("compare", "-f", "bilinear", "-f", "hw-trilinear", "--json", *QUICK)
    found = json.loads(output)
    assert status == 0
    assert set(found) >= {"renderer", "size", "scored_fraction", "filters", "unbeaten", "sampler"}
    assert found["size"] == [64, 36]
    shader, hardware = found["filters"]
    assert (shader["filter"], shader["reads"], hardware["reads"]) == ("bilinear", 4, None)
    assert all(shader[key] > 0 for key in ("psnr_box", "psnr_gaussian", "flip", "shimmer", "ms"))


def test_each_time_is_its_own_filters():
    # 200 draws against one: no clock is so coarse, and no machine so busy, as to hide that.
    specs = ["nearest", "reference:samples=200", "bilinear"]
    first, slow, last = viewer.compare(filters=specs, size="32x18", samples=2, shimmer=False).filters
    assert slow.ms > 4 * max(first.ms, last.ms) > 0


@pytest.mark.parametrize("camera", [{}, {"ortho": 12}], ids=["perspective", "ortho"])
def test_nearest_shimmers_more_than_trilinear(camera):
    nearest, trilinear = viewer.compare(filters=["nearest", "trilinear"], **SMALL, **camera).filters
    assert nearest.shimmer > 2 * trilinear.shimmer > 0
    assert nearest.flip > trilinear.flip


def test_the_truth_does_not_shimmer_against_itself():
    (score,) = viewer.compare("crate", filter="reference:samples=8", size="64x48", samples=8).filters
    assert score.shimmer_box < 1e-5 and score.shimmer_gaussian > 1e-3


def test_options_reach_the_truth_and_a_specs_own_settings_do_not():
    def score(spec, **options):
        return viewer.compare(filter=spec, shimmer=False, **SMALL, **options).filters[0]

    assert score("reference:samples=32", color_space="raw").psnr_box == 100
    assert score("reference:samples=32,color-space=raw").psnr_box < 40
    assert score("reference:samples=32,pixel-filter=gaussian").closer_to == "gaussian"
    assert score("trilinear", bias=2).psnr_box == score("trilinear:bias=2").psnr_box


def test_min_psnr_judges_each_filter_by_its_own_pixel_filter(cli):
    exact = ("-f", "reference:samples=32", "-f", "reference:samples=32,pixel-filter=gaussian")
    assert cli("compare", *exact, "--min-psnr", 90, "--no-shimmer", *QUICK)[0] == 0
    status, output, errors = cli("compare", *exact, "-f", "nearest", "--min-psnr", 90, "--no-shimmer", *QUICK)
    assert status == 1
    assert "nearest scores" in errors and "reference" not in errors
    assert "Unbeaten" in output


def test_a_users_filter_scores_like_its_twin_and_keeps_its_name(cli, tmp_path):
    name = "[bold]" + "long" * 25 + ".glsl"
    write_filter(tmp_path, "return texel(tex, ivec2(floor(uv * vec2(level_size(tex, 0)))), 0);", name)
    status, output, _ = cli("compare", "-f", name, "-f", "nearest", *QUICK)
    mine, nearest = (line.split() for line in output.splitlines()[2:4])
    assert (status, mine[0], mine[-2]) == (0, name, "1.0")
    assert mine[1:5] == nearest[1:5]
    assert "draws on the CPU" in output


def test_pixels_that_are_not_finite_are_wholly_wrong(tmp_path):
    broken = write_filter(tmp_path, "return vec4(vec3(uintBitsToFloat(0x7fc00000u)), 1.0);")
    with pytest.warns(viewer.TexelscopeWarning, match="not finite"):
        (score,) = viewer.compare(filter=broken, **SMALL).filters
    assert (score.psnr_box, score.flip) == (0, 1)


def test_only_a_default_filter_may_be_skipped(device, monkeypatch):
    monkeypatch.setattr(device, "has_anisotropy", False)
    monkeypatch.setattr(request, "DEFAULT_FILTERS", ("nearest", "hw-aniso"))
    with pytest.warns(viewer.TexelscopeWarning, match="skipped hw-aniso"):
        assert [score.filter for score in viewer.compare(**SMALL).filters] == ["nearest"]
    with pytest.raises(viewer.InputError, match="unavailable"):
        viewer.compare(filter="hw-aniso", **SMALL)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("-f", "trilinaer"), "trilinear"),
        (("-f", "mine.glsl"), "mine.glsl:2"),
        (("--view", "uv"), "not 'uv'"),
        (("--min-psnr", "high"), "min-psnr"),
        (("--report", "absent/page.html"), "absent"),
        (("--report", "mine.glsl"), ".html"),
        (("-f", "nearest", "--eye", "0,1,0", "--target", "0,9,1"), "does not see"),
        (("quad", "-f", "nearest", "--ortho", 24), "raise --size"),
    ],
)
def test_faults_are_explained(cli, tmp_path, words, message):
    write_filter(tmp_path, "return nonsense;")
    status, output, errors = cli("compare", *words, *QUICK)
    assert (status, output) == (2, "")
    assert message in errors


def test_the_report_names_a_command_that_asks_for_the_same(cli, tmp_path):
    asked = read_request({"filter": "aniso:max=4", "size": "1280x720", "view": "shaded", "samples": 32})
    words = shlex.split(replace(asked, shimmer=False).command(list(asked.panes)))
    assert " ".join(words[1:]) == (
        "compare floor -f aniso:max=4 --size 1280x720 --view shaded --samples 32 --no-shimmer"
    )
    assert cli("compare", "-f", "nearest", "--report", "page.html", *QUICK)[0] == 0
    assert "texelscope compare floor -f nearest" in (tmp_path / "page.html").read_text(encoding="utf-8")
