"""Buffers with several samples a pixel, and the OpenGL calls that they need."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations

import moderngl
import numpy as np

from viewer.gpu.rawgl import RawGL

_SAMPLES, _SAMPLE_POSITION = 0x80A9, 0x8E50
_ALPHA_TO_COVERAGE, _ALPHA_TO_ONE = 0x809E, 0x809F


def most_samples(ctx: moderngl.Context) -> int:
    return int(min(ctx.max_samples, ctx.info["GL_MAX_COLOR_TEXTURE_SAMPLES"]))


def balanced(places: np.ndarray, count: int) -> list[int]:
    """Which `count` of these places in a pixel have their mean nearest its centre."""
    choices = map(list, combinations(range(len(places)), count))
    return min(choices, key=lambda chosen: float(np.square(places[chosen].mean(axis=0) - 0.5).sum()))


class SampleCalls(RawGL):
    def places(self) -> np.ndarray:
        """Of the samples of the framebuffer in use, within a pixel. There may be more than were asked for."""
        count = np.zeros(1, np.int32)
        self._call("glGetIntegerv", _SAMPLES, data=count, pointer=True)
        places = np.zeros((count[0], 2), np.float32)
        for index, place in enumerate(places):
            self._call("glGetMultisamplefv", _SAMPLE_POSITION, index, data=place, pointer=True)
        return places

    @contextmanager
    def alpha_as_coverage(self) -> Iterator[None]:
        """The samples that alpha chooses are opaque: if they kept that alpha, it would count twice."""
        for switch in (_ALPHA_TO_COVERAGE, _ALPHA_TO_ONE):
            self._call("glEnable", switch)
        try:
            yield
        finally:
            for switch in (_ALPHA_TO_COVERAGE, _ALPHA_TO_ONE):
                self._call("glDisable", switch)
