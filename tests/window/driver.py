"""The real window on a display of its own, and its headless counterpart."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import ImageGrab

from viewer.gpu.targets import Target
from viewer.window.gui.interface import Interface
from viewer.window.state.density import Density
from viewer.window.state.session import Session
from viewer.window.state.workspace import Workspace


def wait_until(condition, what, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


def need(*tools):
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        pytest.skip(f"{' and '.join(missing)} must be installed to drive the real window")


@contextmanager
def x_server(size, *setup, given=""):
    """Gives the display's name, once the command `setup` has run on it with the input `given`."""
    need("Xvfb", "xdotool", *setup[:1])
    read, write = os.pipe()
    command = ["Xvfb", "-displayfd", str(write), "-noreset", "-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, pass_fds=[write], stderr=subprocess.DEVNULL) as server:
        os.close(write)
        try:
            with os.fdopen(read) as pipe:
                number = pipe.readline().strip()
            assert number, "Xvfb did not start"
            if setup:
                env = {**os.environ, "DISPLAY": f":{number}"}
                subprocess.run(setup, input=given, text=True, env=env, check=True, timeout=30)
            yield f":{number}"
        finally:
            server.terminate()


class RealWindow:
    def __init__(self, display, folder, arguments):
        capped = {"MESA_GL_VERSION_OVERRIDE": "3.3", "MESA_GLSL_VERSION_OVERRIDE": "330"}
        self.env = {**os.environ, **capped, "DISPLAY": display, "XDG_SESSION_TYPE": "x11"}
        self.env.pop("WAYLAND_DISPLAY", None)
        command = [sys.executable, "-m", "viewer", *arguments]
        self.process = subprocess.Popen(command, cwd=folder, env=self.env)

    def run(self, *command):
        words = list(map(str, command))
        return subprocess.run(words, env=self.env, capture_output=True, text=True, timeout=30).stdout.strip()

    def xdotool(self, *words):
        return self.run("xdotool", *words)

    def size(self):
        geometry = dict(
            line.split("=") for line in self.xdotool("getwindowgeometry", "--shell", self.id).split()
        )
        return int(geometry["WIDTH"]), int(geometry["HEIGHT"])

    def pixels(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.env["DISPLAY"]))

    def wait_for_title(self, title):
        return wait_until(lambda: self.xdotool("search", "--onlyvisible", "--name", title), title)


class HeadlessWindow:
    """An interface on a framebuffer, with a clock that only moves when told to."""

    def __init__(self, device, settings, scale):
        self.now = 0.0
        self.warnings, self.copied = [], []
        self.session = Session(
            device, settings, watch=True, warn=self.warnings.append, clock=lambda: self.now
        )
        self.interface = Interface(Workspace(self.session, self.copied.append))
        self.ui, self.events = self.interface.ui, self.interface.events
        self.events.resize(Density(tuple(side // scale for side in settings.size), settings.size))
        # Unlike a bare framebuffer, a target can be released while it is the last one used.
        self.target = Target(device.ctx, settings.size, "f1")
        self.screen = self.target.framebuffer

    def frame(self):
        return self.interface.frame(self.screen)

    def settle(self, seconds=0.0):
        self.now += seconds
        while True:
            self.session.wait_for_load(30)
            self.frame()
            if not (self.session.load or self.interface.is_busy):
                return
            # A pane with taa waits for the camera to rest.
            self.now += 0.1 * bool(self.session.canvas.unsettled)

    def press(self, *keys):
        for key in keys:
            self.events.press(key)
        self.settle()

    def drag(self, start, end, button=0):
        self.events.move(start)
        self.events.button(button, True)
        self.events.move(end)
        self.events.button(button, False)
        self.settle(1)

    def click(self, name):
        box = self.ui.places[name]
        middle = box.x + box.width / 2, box.y + box.height / 2
        self.drag(middle, middle)

    def notice_changes(self):
        self.settle(1)
        self.settle(1)

    def pixels(self):
        width, height = self.screen.size
        return np.frombuffer(self.screen.read(), np.uint8).reshape(height, width, 3)[::-1]
