"""One screenshot of each built-in scene, on llvmpipe. `scripts/test --update-golden` remakes them."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from viewer.loaders.builtin import builtin_scenes

pytestmark = pytest.mark.driver

HERE = Path(__file__).parent


@pytest.mark.parametrize("scene", builtin_scenes())
def test_scene(cli, request, device, scene):
    if sys.platform != "linux":
        pytest.skip("the golden screenshots are llvmpipe's, which can be forced only on Linux")
    assert "llvmpipe" in device.name, "the golden screenshots need Mesa's software renderer; install Mesa"
    assert cli("render", scene, "--size", "192x108", "-o", "now.png") == (0, "", "")
    golden = HERE / f"{scene}.png"
    if request.config.getoption("--update-golden"):
        shutil.copy("now.png", golden)
    error = np.abs(np.asarray(Image.open("now.png"), int) - np.asarray(Image.open(golden)))
    # Mesa's releases differ in a few pixels along edges.
    if np.mean(error > 3) > 0.004:
        (HERE / "failures").mkdir(exist_ok=True)
        Image.fromarray(np.minimum(error * 16, 255).astype(np.uint8)).save(HERE / "failures" / golden.name)
        pytest.fail(f"{scene} changed; see tests/golden/failures/{golden.name}")
