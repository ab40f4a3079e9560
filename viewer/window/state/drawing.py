"""Drawing the picture a slice of time a frame, so that the window stays responsive."""

import math
from collections.abc import Callable

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.canvas import Canvas
from viewer.rendering.temporal.plan import has_history
from viewer.window.state.heap import trim_heap
from viewer.window.state.live_scores import LiveScores

_DRAW_SECONDS = 0.03
_GAP_SECONDS = 0.4
_REST_SECONDS = 0.2  # longer than the gaps in a drag
_LIGHT_SSAA = 2, 3
_WARM_SHARE = 0.3  # a guess: the rest of a program's first drawing is the driver compiling it


class Drawing:
    """The canvas, and the work that is still owed on it: panes to finish, then to time and to score."""

    def __init__(self, device: Device, clock: Callable[[], float]) -> None:
        self.canvas = Canvas(device, "live")
        self.picture: Target | None = None  # from a change until the next drawing
        self.scores = LiveScores()
        self.seconds = 0.0  # that another frame's share is likely to take
        self._programs_made = 0
        self._clock = clock
        self._moved_at = math.inf  # when the latest change was first drawn
        self._is_stale = False
        self._is_untimed = False
        self._is_untrimmed = False  # a load has left freed memory on the heap

    @property
    def has_work(self) -> bool:
        return self._is_stale or self._is_untimed or bool(self.canvas.unsettled)

    def invalidate(self) -> None:
        # A resize has just released the old picture.
        self.picture, self._is_stale = None, True
        self._moved_at = math.inf

    def trim_heap_afterwards(self) -> None:
        """Only after a drawing has the driver let go of the old scene."""
        self._is_untrimmed = True

    def advance(self, now: float) -> bool:
        """Does one frame's share, and tells whether the picture is new."""
        # A frame after the picture is done, so that it shows without waiting for a second drawing.
        if self._is_untimed and not self._is_stale:
            self._is_untimed, self._is_stale = False, self.canvas.retime()
        if self.canvas.unsettled and now >= self._moved_at + _REST_SECONDS:
            self.canvas.settle()
            self._is_stale = True
        if not self._is_stale:
            return False
        began = self._clock()
        self.canvas.advance(_DRAW_SECONDS)
        self._fill_gaps(now + _GAP_SECONDS)
        self.picture = self.canvas.compose()
        made = self.canvas.device.programs.cache.misses
        self.seconds = (self._clock() - began) * (1 if made == self._programs_made else _WARM_SHARE)
        self._programs_made = made
        self._moved_at = min(self._moved_at, self._clock())
        self._is_stale, self._is_untimed = not self.canvas.is_done, True
        self.scores.update(self.canvas, now)
        if self._is_untrimmed:
            self._is_untrimmed = False
            trim_heap()
        return True

    def finish_stills(self) -> None:
        """For a screenshot: its command can draw a still with `taa` again, but not the way that we came."""
        self.canvas.settle()
        for image in self.canvas.images:
            if image.shot and has_history(image.shot):
                image.finish()
                self.canvas.advance(0)
                self._is_stale = True

    def _fill_gaps(self, deadline: float) -> None:
        """Light supersampling has no preview under its tiles, so in motion only the first would ever show."""
        for cell, image in zip(self.canvas.cells, self.canvas.images, strict=True):
            if cell.pane.look.ssaa in _LIGHT_SSAA and cell.pane.repeats == 1:
                while not image.is_done and self._clock() < deadline:
                    image.step()
