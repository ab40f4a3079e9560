"""The table of actions, laid out to fit the window."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter
from viewer.window.gui.widgets import FIXED_WINDOW
from viewer.window.input.actions import Action, actions

_COLUMN = 370
_KEYS = 100
_GUTTER = 20
_HEADING = 34


def _row_height(ui: Gui, action: Action, column: float) -> float:
    return ui.faces.body.measure(action.help, column - _KEYS)[1] + 11


def draw(ui: Gui) -> None:
    if "help" not in ui.workspace.overlays:
        return
    whole, groups = ui.areas.whole, list(actions().items())
    room = whole.width - 2 * theme.MARGIN - 50
    count = 3 if room >= 1080 else 2 if room >= 540 else 1
    each_has = -(-len(groups) // count)
    columns = [groups[first : first + each_has] for first in range(0, len(groups), each_has)]
    column = min(_COLUMN, (room - _GUTTER * (len(columns) - 1)) / len(columns))
    tallest = max(
        sum(_HEADING + sum(_row_height(ui, action, column) for action in group) for _, group in each)
        for each in columns
    )
    content = len(columns) * (column + _GUTTER) - _GUTTER, tallest + 26
    width, height = content[0] + 50, min(content[1] + 40, whole.height - 2 * theme.MARGIN)
    box = Box((whole.width - width) // 2, (whole.height - height) // 2, width, height)
    Painter(imgui.get_background_draw_list()).fill(whole, theme.SHADOW)
    ui.mouse.add_hotspot(whole, lambda: ui.workspace.toggle("help"))
    ui.mouse.add_hotspot(box)
    imgui.set_next_window_pos(box[:2])
    imgui.set_next_window_size(box[2:])
    imgui.set_next_window_focus()
    imgui.push_style_var(imgui.StyleVar.WINDOW_PADDING, (22, 19))
    imgui.begin("help", flags=FIXED_WINDOW)
    imgui.pop_style_var()
    paint, (left, top) = Painter(imgui.get_window_draw_list()), imgui.get_cursor_screen_pos()
    paint.text(ui.faces.title, left, top, "Keys and mouse")
    for index, each in enumerate(columns):
        x, y = left + index * (column + _GUTTER), top + 26
        for heading, group in each:
            paint.text(ui.faces.heading, x, y + 12, heading.upper(), theme.ACCENT)
            y += _HEADING
            for action in group:
                at = x
                for cap in action.caps:
                    at = paint.keycap(ui.faces.heading, at, y, cap).right + 4
                paint.text(ui.faces.body, x + _KEYS, y + 2, action.help, wrap=column - _KEYS)
                y += _row_height(ui, action, column)
    imgui.dummy((1, content[1]))
    imgui.end()
