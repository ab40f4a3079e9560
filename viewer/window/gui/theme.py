"""The window's colours, type and spacing."""

from slimgui import imgui

from viewer.diagrams.palette import ACCENT as ACCENT
from viewer.diagrams.palette import BACKDROP as BACKDROP
from viewer.diagrams.palette import CLEAR as CLEAR
from viewer.diagrams.palette import EDGE as EDGE
from viewer.diagrams.palette import ERROR as ERROR
from viewer.diagrams.palette import FIELD as FIELD
from viewer.diagrams.palette import HOVERED as HOVERED
from viewer.diagrams.palette import INK as INK
from viewer.diagrams.palette import MUTED as MUTED
from viewer.diagrams.palette import PLATE as PLATE
from viewer.diagrams.palette import SHADOW as SHADOW
from viewer.diagrams.palette import SURFACE as SURFACE
from viewer.diagrams.palette import WARNING as WARNING
from viewer.diagrams.palette import faded
from viewer.diagrams.sketch import Color as Color
from viewer.window.state.areas import MARGIN as MARGIN

_TINT = faded(ACCENT, 0.3)

TEXT_SIZE = 15.0
SMALL_SIZE = 13.0
TITLE_SIZE = 19.0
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
