"""Where a lesson's points and magnified insets lie, in a picture of any size."""

from typing import NamedTuple

from viewer.images.rect import Rect
from viewer.rendering.layouts import Cell, arrange, layout_of
from viewer.rendering.legends import LEGENDS
from viewer.settings.records import Settings
from viewer.tour.lesson import Lesson


class Inset(NamedTuple):
    source: Rect
    place: Rect  # a whole number of times as large


def pixel_at(lesson: Lesson, at: tuple[float, float], frame: Rect) -> tuple[int, int]:
    """The pixel of a frame that sees what the exported pane has at these fractions."""
    exported = arrange(lesson.settings)[0].frame
    # The field of view is vertical, so the picture scales with its height, about its centre.
    x = frame.width / 2 + (at[0] - 0.5) * exported.width * frame.height / exported.height
    return min(max(int(x), 0), frame.width - 1), min(int(at[1] * frame.height), frame.height - 1)


def insets(
    lesson: Lesson, settings: Settings, cells: tuple[Cell, ...], bounds: Rect, legend_height: int
) -> list[Inset]:
    """Within `bounds` and above any legend. Panes that overlap share one inset; tiny ones get none."""
    if not (zoom := lesson.zoom):
        return []
    x, y = pixel_at(lesson, zoom.at, cells[0].frame)
    lies_apart = layout_of(settings) in ("side", "grid")
    has_legend = any(cell.pane.look.view in LEGENDS for cell in cells)
    found = []
    for area in [cell.shown for cell in cells] if lies_apart else [cells[0].frame]:
        margin = max(area.height // 45, 4)
        right = min(area.x + area.width, bounds.x + bounds.width) - margin
        bottom = min(area.y + area.height - has_legend * legend_height, bounds.y + bounds.height) - margin
        times = int(min(0.46 * area.width, 0.42 * area.height) / zoom.pixels)
        side = times * zoom.pixels
        if times < 2 or right - side < area.x or bottom - side < area.y:
            continue
        left = area.x + min(max(x - zoom.pixels // 2, 0), area.width - zoom.pixels)
        top = area.y + min(max(y - zoom.pixels // 2, 0), area.height - zoom.pixels)
        place = Rect(right - side if zoom.is_at_right else area.x + margin, bottom - side, side, side)
        found.append(Inset(Rect(left, top, zoom.pixels, zoom.pixels), place))
    return found


def leader(inset: Inset) -> tuple[tuple[int, int], tuple[int, int]]:
    """The shortest line from the magnified square to its inset."""

    def nearest(box: Rect, x: int, y: int) -> tuple[int, int]:
        return min(max(x, box.x), box.x + box.width), min(max(y, box.y), box.y + box.height)

    source = inset.source
    end = nearest(inset.place, source.x + source.width // 2, source.y + source.height // 2)
    return nearest(source, *end), end
