"""Window units, device pixels and interface units on a scaled screen."""

from typing import NamedTuple

Size = tuple[int, int]
# Of the screen's work area, leaving room for the title bar and borders.
_MOST_OF_SCREEN = 0.9
_LEAST_UNITS = 640, 360  # that the interface needs


class Density(NamedTuple):
    """A window as the platform measures it.

    X11 and Windows count windows in device pixels, and show their scaling only in `content_scale`.
    Wayland and macOS count them in larger units, so theirs shows in the two sizes.
    """

    window_units: Size
    pixels: Size
    content_scale: float = 1.0

    @property
    def pixels_per_window_unit(self) -> tuple[float, float]:
        return self.pixels[0] / self.window_units[0], self.pixels[1] / self.window_units[1]

    @property
    def interface_scale(self) -> float:
        """Device pixels to an interface unit."""
        return max(self.pixels_per_window_unit[0], self.content_scale)

    @property
    def most_ui_scale(self) -> float:
        """How much more the interface can be enlarged, and still have room."""
        room = min(side / least for side, least in zip(self.pixels, _LEAST_UNITS, strict=True))
        return max(room / self.interface_scale, 1)

    def window_units_for(self, pixels: Size) -> Size:
        across, down = self.pixels_per_window_unit
        return max(round(pixels[0] / across), 1), max(round(pixels[1] / down), 1)

    def pixels_for(self, size: Size, work_area: Size | None) -> Size:
        """`size` in interface units, or as near as fits the work area, but never fewer pixels than that."""
        growth = self.interface_scale
        if work_area and min(work_area) > 0:
            for room, ratio, side in zip(work_area, self.pixels_per_window_unit, size, strict=True):
                growth = min(growth, _MOST_OF_SCREEN * room * ratio / side)
        growth = max(growth, 1)
        return round(size[0] * growth), round(size[1] * growth)
