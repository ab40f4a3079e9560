import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.software import force_software

# Every test, and every process that one starts, runs on Mesa's software rasteriser capped at OpenGL 3.3.
force_software()
os.environ.update(MESA_GL_VERSION_OVERRIDE="3.3", MESA_GLSL_VERSION_OVERRIDE="330")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """Public models and images, kept in ../shared/data and not in the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test data (../shared/data) is absent")
    return folder


@pytest.fixture
def device():
    from viewer.gpu.headless import headless_device

    with headless_device() as current:
        yield current
        assert current.ctx.error == "GL_NO_ERROR"


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder. Gives its status, output and errors."""
    from viewer.cli.main import run

    monkeypatch.chdir(tmp_path)
    return lambda *words: (run([str(word) for word in words]), *capsys.readouterr())


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="remake the golden screenshots")
    parser.addoption("--driver", metavar="TEXT", help="refuse to run unless OpenGL's version holds this text")


def pytest_sessionstart(session):
    if wanted := session.config.getoption("--driver"):
        from viewer.gpu.headless import headless_device

        with headless_device() as current:
            found = current.ctx.info["GL_VERSION"]
        if wanted not in found:
            raise pytest.UsageError(f"--driver asks for '{wanted}', but OpenGL is {found}")
