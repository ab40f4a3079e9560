from contextlib import ExitStack

import pytest

from tests.window.driver import HeadlessWindow, RealWindow, x_server
from viewer.gpu.headless import headless_device
from viewer.settings.options import apply_options
from viewer.settings.records import Settings


@pytest.fixture
def headless_window():
    with ExitStack() as stack:
        device = stack.enter_context(headless_device())

        def start(scale=1, **options):
            settings = apply_options(Settings(), {"versus": "hw-trilinear", "size": "320x240", **options})
            window = HeadlessWindow(device, settings, scale)
            for part in (window.target, window.session, window.interface):
                stack.callback(part.release)
            window.settle()
            return window

        yield start
        assert device.ctx.error == "GL_NO_ERROR"


@pytest.fixture(scope="session")
def display():
    with x_server("1280x800") as name:
        yield name


@pytest.fixture
def real_window(display, tmp_path):
    with ExitStack() as stack:

        def start(*arguments):
            window = RealWindow(display, tmp_path, arguments)
            stack.callback(window.process.wait)
            stack.callback(window.process.kill)
            window.id = window.wait_for_title(" - Texelscope")
            window.xdotool("windowmove", window.id, 0, 0, "mousemove", 50, 100, "windowfocus", window.id)
            return window

        yield start
