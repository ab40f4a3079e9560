import ast
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from viewer.tour.course import read_course

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_wheel_runs_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    assert (tmp_path / "site/viewer/py.typed").is_file()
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


def read_lock():
    """Each pin, and whether the lock says that the project itself asks for it."""
    text = (ROOT / "requirements-dev.lock").read_text(encoding="utf-8")
    entries = re.findall(r"^([^#\s].*)\n((?: +#.*\n)*)", text, re.M)
    return [(Requirement(line), "texelscope" in askers) for line, askers in entries]


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14"])
def test_the_lock_agrees_with_the_project(python):
    def applying(requirements):
        version = {"python_version": python, "python_full_version": f"{python}.0"}
        found = (each for each in requirements if not each.marker or each.marker.evaluate(version))
        return {canonicalize_name(each.name): each.specifier for each in found}

    wanted = applying(map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]))
    locked = applying(pin for pin, is_direct in read_lock() if is_direct)
    assert locked.keys() == wanted.keys(), "run scripts/lock"
    for name, (pin,) in locked.items():
        assert pin.version in wanted[name], f"{name}: run scripts/lock"


def test_the_lock_holds_exact_releases_and_no_addresses():
    assert {tuple(each.operator for each in pin.specifier) for pin, _ in read_lock()} == {("==",)}
    assert not re.search(r"://|\s/", (ROOT / "requirements-dev.lock").read_text(encoding="utf-8"))


def test_the_product_imports_only_its_dependencies():
    imported = set()
    for path in (ROOT / "viewer").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {each.name.partition(".")[0] for each in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = metadata.packages_distributions()
    outside = imported - sys.stdlib_module_names - {"viewer"}
    used = {canonicalize_name(providers.get(name, [name])[0]) for name in outside}
    assert used <= {canonicalize_name(Requirement(each).name) for each in PROJECT["dependencies"]}
