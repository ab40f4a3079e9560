"""Text and shapes in interface units. Any string is drawn as it is, whatever # or % it holds."""

from typing import NamedTuple

from slimgui import imgui

from viewer.diagrams.fonts import font_file
from viewer.diagrams.sketch import Box
from viewer.errors import one_line
from viewer.window.gui import theme
from viewer.window.gui.theme import Color

packed = imgui.color_convert_float4_to_u32


class Face(NamedTuple):
    """A font at one size."""

    font: imgui.Font
    size: float

    def measure(self, text: str, wrap: float = -1.0) -> tuple[float, float]:
        imgui.push_font(self.font, self.size)
        size = imgui.calc_text_size(printable(text), wrap_width=wrap)
        imgui.pop_font()
        return size

    def width(self, text: str) -> float:
        return self.measure(text)[0]

    def fitted(self, text: str, room: float) -> str:
        """Ending in an ellipsis, if that is what it takes."""
        if self.width(text) <= room:
            return text
        text = text[: max(int(room / 2), 0)]
        while text and self.width(text + "…") > room:
            text = text[:-1]
        return text + "…"


class Faces(NamedTuple):
    """The interface's typefaces."""

    body: Face
    strong: Face
    small: Face
    heading: Face
    title: Face


def load_faces() -> Faces:
    atlas = imgui.get_io().fonts
    regular, medium = (
        atlas.add_font_from_memory_ttf(font_file(weight).read_bytes(), theme.TEXT_SIZE)
        for weight in ("Regular", "Medium")
    )
    return Faces(
        body=Face(regular, theme.TEXT_SIZE),
        strong=Face(medium, theme.TEXT_SIZE + 1),
        small=Face(regular, theme.SMALL_SIZE),
        heading=Face(medium, theme.SMALL_SIZE),
        title=Face(medium, theme.TITLE_SIZE),
    )


def printable(text: str) -> str:
    return "\u00a0".join(map(one_line, text.split("\u00a0")))


class Painter:
    """Draws on one of ImGui's draw lists, for this frame only."""

    def __init__(self, draw_list: imgui.DrawList) -> None:
        self.list = draw_list

    def text(
        self, face: Face, x: float, y: float, text: str, color: Color = theme.INK, wrap: float = 0.0
    ) -> None:
        self.list.add_text(face.font, face.size, (round(x), round(y)), packed(color), printable(text), wrap)

    def fill(self, box: Box, color: Color, rounding: float = 0.0) -> None:
        self.list.add_rect_filled((box.x, box.y), (box.right, box.bottom), packed(color), rounding)

    def outline(self, box: Box, color: Color, rounding: float = 0.0, thickness: float = 1.0) -> None:
        corners = (box.x, box.y), (box.right, box.bottom)
        self.list.add_rect(*corners, packed(color), rounding, thickness=thickness)

    def plate(self, box: Box, color: Color = theme.PLATE) -> None:
        """What text sits on, to be legible over any picture."""
        self.fill(box, color, theme.ROUNDING)
        self.outline(box, theme.EDGE, theme.ROUNDING)

    def keycap(self, face: Face, x: float, y: float, key: str) -> Box:
        box = Box(x, y, keycap_width(face, key), 20)
        self.fill(box, theme.HOVERED, 4)
        self.text(face, x + (box.width - face.width(key)) / 2, y + (box.height - face.size) / 2, key)
        return box


def keycap_width(face: Face, key: str) -> float:
    return max(face.width(key) + 12, 20)
