"""Draws lessons on their own settings, so that what they say can be measured."""

import numpy as np
import pytest

from viewer.jobs import filmed, rendered
from viewer.tour.course import read_course, select


def lesson(name):
    (found,) = select(read_course(), name)
    return found


def panes_of(canvas):
    """Each pane's own pixels, in linear RGB."""
    picture = canvas.linear()[..., :3]
    return [picture[y : y + height, x : x + width] for x, y, width, height in (c.shown for c in canvas.cells)]


def panes(settings):
    with rendered(settings, pytest.fail) as canvas:
        return panes_of(canvas)


def film(settings, frames, seconds):
    """For each pane, its frames."""
    with filmed(settings, frames, seconds, pytest.fail, lambda _: None) as (_, canvases):
        return [np.array(pane) for pane in zip(*map(panes_of, canvases), strict=True)]


def smaller(name, times):
    width, height = lesson(name).settings.size
    return lesson(name).settings_at((width // times, height // times))


def rms(difference):
    return float(np.sqrt(np.mean(np.square(difference))))
