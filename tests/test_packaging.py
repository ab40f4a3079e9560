import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from viewer.tour.course import read_course

ROOT = Path(__file__).parents[1]


def test_the_wheel_runs_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    script = (
        "import viewer, viewer.paths as p, viewer.loaders.builtin as b, viewer.tour.course as c\n"
        f"assert len(c.read_course()) == {len(read_course())}\n"
        "names = [*b.builtin_scenes(), *b.builtin_textures()]\n"
        "print(p.SHADERS, all(viewer.render(name, size='8x8').any() for name in names))"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.stdout.split() == [str(tmp_path / "site/viewer/_data/shaders"), "True"], done.stderr
