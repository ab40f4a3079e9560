"""The truth and the scores, against a ray-cast on the CPU that shares no code with them."""

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from viewer.analysis.compare import run_comparison
from viewer.analysis.request import read_request

VIEW = oracle.PlaneView(eye=(0.3, 1, 0.2), target=(1.5, 0, -2), size=(640, 360), reach=64)
# Every row, since the error changes with distance, but only a scattering of each.
STRIDE = 101


def ray_cast(image, pixels, pixel_filter):
    """The mean of a Fibonacci lattice of bilinear samples round each of these pixels."""
    count = 987
    first, second = (np.arange(count) + 0.5) / count, (np.arange(count) * 610 + 0.5) / count % 1
    if pixel_filter == "box":
        offsets = np.column_stack([first, second]) - 0.5
    else:
        radius = 0.5 * np.sqrt(-2 * np.log(1 - first * (1 - np.exp(-8))))
        offsets = radius[:, None] * np.column_stack([np.cos(2 * np.pi * second), np.sin(2 * np.pi * second)])
    # A view of one pixel with the same pixel size, whose offsets reach all over the picture.
    fov = 2 * np.degrees(np.arctan(np.tan(np.radians(VIEW.fov) / 2) / VIEW.size[1]))
    probe = oracle.PlaneView(VIEW.eye, VIEW.target, fov=fov, size=(1, 1), reach=VIEW.reach)
    centres = np.argwhere(pixels)[:, ::-1] + 0.5 - np.array(VIEW.size) / 2
    means = []
    for batch in np.array_split(centres, len(centres) // 16):
        uv, _ = probe.hit(*np.moveaxis(batch[:, None] + offsets, -1, 0))
        means.append(oracle.bilinear(image, uv).mean(axis=1))
    return np.concatenate(means)


def test_truth_and_psnr_agree_with_the_cpu(data):
    floor, texture = data / "floor" / "floor.obj", data / "floor" / "gravel.png"
    image = oracle.texels(np.asarray(Image.open(texture).convert("RGB")))
    options = VIEW.options() | {"texture": texture}
    inside = VIEW.inside()
    pixels = inside & (np.arange(inside.size).reshape(inside.shape) % STRIDE == 0)

    asked = {"source": floor, "filter": ["trilinear", "aniso"], "shimmer": False}
    outcome = run_comparison(read_request(options | asked), pytest.fail)
    found = outcome.comparison
    assert found.scored_fraction == pytest.approx(inside.mean(), abs=0.003)
    for pixel_filter in ("box", "gaussian"):
        truth = ray_cast(image, pixels, pixel_filter)
        # Drawing it again would double the test's time, and rounding to 8 bits only adds to its error.
        reference = oracle.texels(outcome.evidence.truths[pixel_filter])
        assert oracle.psnr(reference[pixels], truth) > 48
        for score in found.filters:
            expected = oracle.psnr(viewer.render(floor, filter=score.filter, **options)[pixels], truth)
            assert getattr(score, f"psnr_{pixel_filter}") == pytest.approx(expected, abs=0.5)
