"""The window on a scaled screen."""

import numpy as np
import pytest

from tests.window.driver import wait_until, x_server
from viewer.window.state.density import Density

USUAL = 1280, 720
QUICK = "quad", "-f", "nearest", "--versus", "none", "--view", "unlit", "--background", "#ff00ff"


@pytest.fixture(scope="module")
def display():
    with x_server("3000x1700", "xrdb", "-nocpp", "-merge", given="Xft.dpi: 192\n") as name:
        yield name


def test_at_200_percent_the_window_and_its_interface_are_twice_as_large(real_window):
    window = real_window(*QUICK)
    assert window.size() == (2560, 1440)

    def label_corner():
        is_background = (window.pixels()[:60, :60] == (255, 0, 255)).all(axis=-1)
        return is_background[0, 0] and (np.argmin(is_background[50]), np.argmin(is_background[:, 50]))

    # The label's margin is 12 units.
    assert wait_until(label_corner, "the picture") == pytest.approx((24, 24), abs=1)


def test_a_size_that_is_given_stays_in_device_pixels(real_window):
    assert real_window(*QUICK, "--size", "1280x720").size() == USUAL


@pytest.mark.parametrize(
    ("density", "work_area", "window_units"),
    [
        pytest.param(Density(USUAL, USUAL), (1024, 768), USUAL, id="unscaled, on any screen"),
        pytest.param(Density(USUAL, USUAL, 1.5), (3840, 2100), (1920, 1080), id="Windows at 150%"),
        pytest.param(Density(USUAL, USUAL, 1.5), (1920, 1000), (1600, 900), id="a small screen at 150%"),
        pytest.param(Density(USUAL, (2560, 1440), 2), (1512, 945), USUAL, id="macOS"),
        pytest.param(Density(USUAL, (2560, 1440), 2), (1280, 775), (1152, 648), id="a small Mac"),
        pytest.param(Density(USUAL, (1600, 900)), None, USUAL, id="Wayland at 125%"),
    ],
)
def test_the_opening_size_on_each_platform(density, work_area, window_units):
    assert density.window_units_for(density.pixels_for(USUAL, work_area)) == window_units


def test_a_copied_command_names_the_usual_size_where_it_would_grow(headless_window):
    window = headless_window(scale=2, size="1280x720", source="quad", filter="nearest", versus="none")
    window.events.press("Ctrl+C")
    assert window.copied[0].count("--size 1280x720") == 1
