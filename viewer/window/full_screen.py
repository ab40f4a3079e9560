"""Filling the monitor that the window is on, and going back."""

from typing import Any

import glfw

from viewer.images.rect import Rect


def _shared_area(a: Rect, b: Rect) -> int:
    across = min(a.x + a.width, b.x + b.width) - max(a.x, b.x)
    down = min(a.y + a.height, b.y + b.height) - max(a.y, b.y)
    return max(across, 0) * max(down, 0)


def _place_of(monitor: Any) -> Rect:
    return Rect(*glfw.get_monitor_pos(monitor), *glfw.get_video_mode(monitor).size)


class FullScreen:
    """Keeps the monitor's own resolution, and remembers where the window was."""

    def __init__(self, handle: Any) -> None:
        self._handle = handle
        self._before: Rect | None = None
        # A lecture stays on the projector while the lecturer turns to another screen.
        glfw.set_window_attrib(handle, glfw.AUTO_ICONIFY, False)

    def follow(self, is_wanted: bool) -> None:
        if is_wanted and self._before is None and (monitors := glfw.get_monitors()):
            # Wayland keeps positions to itself, and so gets the first monitor.
            place = self._before = Rect(
                *glfw.get_window_pos(self._handle), *glfw.get_window_size(self._handle)
            )
            monitor = max(monitors, key=lambda each: _shared_area(place, _place_of(each)))
            mode = glfw.get_video_mode(monitor)
            glfw.set_window_monitor(self._handle, monitor, 0, 0, *mode.size, mode.refresh_rate)
        elif self._before is not None and not is_wanted:
            no_monitor: Any = None
            glfw.set_window_monitor(self._handle, no_monitor, *self._before, glfw.DONT_CARE)
            self._before = None
