"""The window's colours, type and spacing."""

from slimgui import imgui

Color = tuple[float, float, float, float]


def _color(digits: str, alpha: float = 1.0) -> Color:
    red, green, blue = (channel / 255 for channel in bytes.fromhex(digits))
    return red, green, blue, alpha


ACCENT = _color("5cc8ff")
INK = _color("f1f3f7")
MUTED = _color("9ea6b5")
WARNING = _color("f5c062")
ERROR = _color("ff7b72")
BACKDROP = _color("17191d")
SURFACE = _color("14161b")
PLATE = _color("101216", 0.9)
FIELD = _color("242830")
HOVERED = _color("303642")
EDGE = _color("ffffff", 0.11)
SHADOW = _color("000000", 0.45)
CLEAR = _color("000000", 0.0)
_TINT = _color("5cc8ff", 0.3)

TEXT_SIZE = 15.0
SMALL_SIZE = 13.0
TITLE_SIZE = 19.0
MARGIN = 12.0
ROUNDING = 8.0

_COLORS = {
    INK: "TEXT INPUT_TEXT_CURSOR",
    MUTED: "TEXT_DISABLED SCROLLBAR_GRAB_ACTIVE",
    SURFACE: "WINDOW_BG",
    BACKDROP: "POPUP_BG",
    EDGE: "BORDER SEPARATOR",
    FIELD: "FRAME_BG BUTTON HEADER CHECKBOX_SELECTED_BG",
    HOVERED: "FRAME_BG_HOVERED FRAME_BG_ACTIVE BUTTON_HOVERED HEADER_HOVERED HEADER_ACTIVE "
    "SCROLLBAR_GRAB SCROLLBAR_GRAB_HOVERED",
    ACCENT: "CHECK_MARK NAV_CURSOR",
    _TINT: "SLIDER_GRAB SLIDER_GRAB_ACTIVE BUTTON_ACTIVE TEXT_SELECTED_BG",
    CLEAR: "SCROLLBAR_BG",
}


def apply_theme() -> None:
    style = imgui.get_style()
    style.window_padding = 16, 14
    style.frame_padding = 8, 5
    style.item_spacing = 8, 6
    style.window_rounding = 10
    style.popup_rounding = ROUNDING
    style.frame_rounding = style.grab_rounding = 5
    style.scrollbar_size = 10
    style.grab_min_size = 10
    for color, names in _COLORS.items():
        for name in names.split():
            style.colors[imgui.Col[name]] = color
