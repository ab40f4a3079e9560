"""How the window's area is divided among the picture, the inspector, the lesson's card and the panel."""

from collections.abc import Container

from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.window.state.display import Display
from viewer.window.state.guide import Guide
from viewer.window.state.inspector import Inspector

MARGIN = 12.0
_PANEL_WIDTH = 330
# The lesson's card in a window of 1280 x 720.
CARD_HEADER = 52
CARD_CHOICES = 36  # the row of variants
_CARD_HEIGHT = 180
_NARROW = 800  # below this width, the card's words need more lines
_BOARD_SHARE = 0.45  # of the width, beside a scene


def _dock_width(window_width: float) -> float:
    return min(max(0.42 * window_width, 410), 900, 0.7 * window_width)


class Areas:
    """Sizes are in device pixels, and boxes in interface units."""

    def __init__(
        self,
        size: tuple[int, int],
        inspector: Inspector,
        guide: Guide,
        overlays: Container[str],
        display: Display,
    ) -> None:
        self.size = self.picture_size = size  # the window's, and the picture's within it
        self.scale = 1.0  # device pixels to an interface unit
        self.requested_size: tuple[int, int] | None = None  # for the platform to act on
        self.spares_picture = False  # the panel stands beside the picture, where it usually lies over it
        self._beside = 0  # the pixels that this takes
        self._inspector = inspector
        self._guide = guide
        self._overlays = overlays
        self._display = display

    def card_growth(self, size: tuple[int, int]) -> float:
        """The card and all on it grow with the window, for the back of a room; `--ui-scale` is on top."""
        units = self._display.shown_ui_scale / self.scale
        return max(min(size[0] * units / 1280, size[1] * units / 720), 0.75)

    def _dock_pixels(self, window_pixels: int) -> int:
        if self._guide.board:
            return 0 if self._guide.hides_scene else int(_BOARD_SHARE * window_pixels)
        return int(_dock_width(window_pixels / self.scale) * self.scale) if self._inspector.is_open else 0

    def _panel_pixels(self, window_pixels: int) -> int:
        pixels = int((_PANEL_WIDTH + 2 * MARGIN) * self.scale)
        has_room = window_pixels - self._dock_pixels(window_pixels) >= 2 * pixels
        return pixels if self.spares_picture and "panel" in self._overlays and has_room else 0

    def _card_pixels(self, width: int, height: int) -> int:
        if not (lesson := self._guide.lesson):
            return 0
        usual = _CARD_HEIGHT * max(_NARROW * self.scale / width, 1)
        units = (CARD_HEADER if self._guide.is_folded else usual) + CARD_CHOICES * (len(lesson.views) > 1)
        return int(min(units * self.card_growth((width, height)) * self.scale, height / 2))

    def divide(self) -> bool:
        """The dock and the card take room from the picture. Tells whether its size has changed."""
        before, (width, height) = self.picture_size, self.size
        self._beside = self._panel_pixels(width)
        self.picture_size = (
            width - self._dock_pixels(width) - self._beside,
            height - self._card_pixels(width, height),
        )
        return self.picture_size != before

    def request_picture_size(self, size: tuple[int, int]) -> None:
        width, height = size
        while width - self._dock_pixels(width) - self._panel_pixels(width) < size[0]:
            width += 1
        while height - self._card_pixels(width, height) < size[1]:
            height += 1
        self.requested_size = width, height

    def box_of(self, pixels: Rect) -> Box:
        return Box(*(value / self.scale for value in pixels))

    @property
    def whole(self) -> Box:
        return self.box_of(Rect(0, 0, *self.size))

    @property
    def stage(self) -> Box:
        """What the inspector and the lesson's card leave for the picture."""
        return self.box_of(Rect(0, 0, *self.picture_size))

    @property
    def dock(self) -> Box:
        """The inspector's place, or that of a board beside the scene."""
        left = self.stage.right + self._beside / self.scale
        return Box(left, 0, self.whole.width - left, self.stage.height)

    @property
    def panel(self) -> Box:
        right = self.dock.x
        width = min(_PANEL_WIDTH, right - 2 * MARGIN)
        return Box(right - width - MARGIN, MARGIN, width, self.stage.height - 2 * MARGIN)

    @property
    def free(self) -> Box:
        """What the panel leaves for labels and the like."""
        is_covered = "panel" in self._overlays and not self._beside
        return self.stage._replace(width=self.panel.x) if is_covered else self.stage
