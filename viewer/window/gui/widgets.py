"""The panel's rows. A setting's control is chosen by its kind, and any unknown kind is typed as text."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.settings.kinds import Choice, Color, Flag, Number, Numbers
from viewer.settings.records import Setting
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Face, Painter, packed, printable

FIXED_WINDOW = (
    imgui.WindowFlags.NO_TITLE_BAR
    | imgui.WindowFlags.NO_RESIZE
    | imgui.WindowFlags.NO_MOVE
    | imgui.WindowFlags.NO_SAVED_SETTINGS
    | imgui.WindowFlags.NO_NAV
)
_LABEL_WIDTH = 112
_RESET_WIDTH = 18
_ARROW_WIDTH = 24
_TALLEST_LIST = 440
_TOOLTIP_WIDTH = 260
Put = Callable[[Any], object]
Do = Callable[[], object]


class Option(NamedTuple):
    """One entry of a drop-down menu."""

    value: Any
    label: str
    help: str = ""


def _item_box() -> Box:
    return Box(*imgui.get_item_rect_min(), *imgui.get_item_rect_size())


def _chevron(paint: Painter, x: float, y: float, is_down: bool) -> None:
    points = (
        [(x - 4, y - 2), (x, y + 2), (x + 4, y - 2)]
        if is_down
        else [(x - 2, y - 4), (x + 2, y), (x - 2, y + 4)]
    )
    paint.list.add_polyline(points, packed(theme.MUTED), imgui.DrawFlags.NONE, 1.5)


class Form:
    """Rows whose names are unique within `group`. Text is painted, since ImGui cuts labels at ##."""

    def __init__(self, ui: Gui, group: str) -> None:
        self.ui = ui
        self._group = group
        self._paint = Painter(imgui.get_window_draw_list())
        self._label_width: float = _LABEL_WIDTH

    def make_room_for(self, names: Iterable[str]) -> None:
        """Widens the labels of the rows to come, as far as the controls can spare."""
        needed = math.ceil(max(map(self.ui.faces.body.width, names), default=0)) + _RESET_WIDTH + 2
        self._label_width = max(_LABEL_WIDTH, min(needed, imgui.get_content_region_avail()[0] / 2))

    def _tooltip(self, text: str) -> None:
        if text and not imgui.is_any_item_active() and imgui.is_item_hovered(imgui.HoveredFlags.DELAY_NORMAL):
            imgui.push_style_var(imgui.StyleVar.WINDOW_PADDING, (10, 8))
            if imgui.begin_tooltip():
                face = self.ui.faces.body
                x, y = imgui.get_cursor_screen_pos()
                Painter(imgui.get_window_draw_list()).text(face, x, y, text, wrap=_TOOLTIP_WIDTH)
                imgui.dummy(face.measure(text, _TOOLTIP_WIDTH))
                imgui.end_tooltip()
            imgui.pop_style_var()

    def _place(self, name: str) -> Box:
        box = self.ui.places[f"{self._group}/{name}"] = _item_box()
        return box

    def _toggle(self, name: str, height: float) -> tuple[Box, bool]:
        """A full-width strip that a click flips; gives whether it is now flipped."""
        key = f"{self._group}/{name}"
        if imgui.invisible_button(key, (max(imgui.get_content_region_avail()[0], 1), height)):
            self.ui.flipped_folds ^= {key}
        return self._place(name), key in self.ui.flipped_folds

    def section(self, title: str, starts_open: bool = True, alert: str = "") -> bool:
        box, is_flipped = self._toggle(title, 32)
        is_closed = is_flipped == starts_open
        self._paint.fill(Box(box.x, box.y + 4, box.width, 1), theme.EDGE)
        self._paint.text(self.ui.faces.heading, box.x, box.y + 16, title.upper(), theme.ACCENT)
        _chevron(self._paint, box.right - 12, box.y + 22, not is_closed)
        if alert:
            face = self.ui.faces.small
            self._paint.text(face, box.right - 26 - face.width(alert), box.y + 16, alert, theme.WARNING)
        return not is_closed

    def lines(
        self, texts: Sequence[str], face: Face, color: theme.Color, title: str = "", indent: float = 0
    ) -> None:
        """Wrapped, and closer together than rows are."""
        x, top = imgui.get_cursor_screen_pos()
        y, room = top, max(imgui.get_content_region_avail()[0] - indent, 1)
        for text, ink in [(title, theme.INK)] * bool(title) + [(text, color) for text in texts]:
            self._paint.text(face, x + indent, y, text, ink, wrap=room)
            y += face.measure(text, room)[1] + 2
        imgui.dummy((1, y - top))

    def disclosure(self, title: str) -> bool:
        box, is_open = self._toggle("more", 18)
        _chevron(self._paint, box.x + 4, box.y + 9, is_open)
        ink = theme.INK if imgui.is_item_hovered() else theme.MUTED
        self._paint.text(self.ui.faces.small, box.x + 16, box.y + 2, title, ink)
        return is_open

    def button(self, label: str, tip: str, do: Do) -> None:
        if imgui.button(label, (-imgui.FLT_MIN, 28)):
            with self.ui.session.messages.reporting():
                do()
        self._place(label)
        self._tooltip(tip)

    @contextmanager
    def _row(self, name: str, tip: str, reset: Do | None = None) -> Iterator[None]:
        face, (x, y) = self.ui.faces.body, imgui.get_cursor_screen_pos()
        imgui.push_id(f"{self._group}/{name}")
        label = face.fitted(name, self._label_width - _RESET_WIDTH - 2)
        self._paint.text(face, x, y + 5, label, theme.INK if reset else theme.MUTED)
        imgui.dummy((self._label_width - _RESET_WIDTH, imgui.get_frame_height()))
        self._tooltip(tip)
        imgui.same_line(spacing=0)
        with self.ui.session.messages.reporting():
            self._reset_button(name, reset)
        imgui.same_line(spacing=0)
        imgui.set_next_item_width(-imgui.FLT_MIN)
        with self.ui.session.messages.reporting():
            yield
        self._place(name)
        self._tooltip(tip)
        imgui.pop_id()

    def _reset_button(self, name: str, reset: Do | None) -> None:
        size = _RESET_WIDTH, imgui.get_frame_height()
        if reset is None:
            imgui.dummy(size)
            return
        is_clicked = imgui.invisible_button("reset", size)
        box = self._place(f"{name}/reset")
        ink = theme.INK if imgui.is_item_hovered() else theme.ACCENT
        self._paint.text(self.ui.faces.strong, box.x + 3, box.y + 4, "\u00d7", ink)
        self._tooltip("Reset")
        if is_clicked:
            reset()

    def choice(self, name: str, tip: str, options: Sequence[Option], value: Any, put: Put) -> None:
        with self._row(name, tip):
            self._menu(name, options, value, put)

    def setting(
        self, setting: Setting, value: Any, put: Put, reset: Do | None, notes: Mapping[str, str] = {}
    ) -> None:
        """`notes` explain a choice's values; for a text field, they are values to offer beside it."""
        kind = setting.kind
        tip = setting.help + (" Ctrl+click to type a value." if isinstance(kind, Number) else "")
        with self._row(setting.name, tip.strip(), reset):
            if isinstance(kind, Choice | Numbers):
                options = [Option(None, setting.unset)] if setting.unset else []
                options += [Option(each, str(each), notes.get(str(each), "")) for each in kind.values]
                self._menu(setting.name, options, value, put)
            elif isinstance(kind, Number):
                self._slider(setting, kind, value, put)
            elif isinstance(kind, Flag):
                has_changed, is_on = imgui.checkbox("##flag", bool(value))
                if has_changed:
                    put(is_on)
            else:
                if isinstance(kind, Color):
                    self._swatch(value or (0, 0, 0, 0), put)
                elif notes:
                    self._offers(setting, notes, value, put)
                self._field(setting, value, put)

    def _menu(self, name: str, options: Sequence[Option], value: Any, put: Put) -> None:
        face, (x, y) = self.ui.faces.body, imgui.get_cursor_screen_pos()
        width = imgui.get_content_region_avail()[0]
        label = next((option.label for option in options if option.value == value), str(value))
        self._drop_down(name, options, value, put, width)
        self._paint.text(face, x + 8, y + 5, face.fitted(label, width - 32))

    def _offers(self, setting: Setting, notes: Mapping[str, str], value: Any, put: Put) -> None:
        options = [Option(None, setting.unset), *(Option(name, name, note) for name, note in notes.items())]
        self._drop_down(setting.name, options, value, put, _ARROW_WIDTH)
        self._place(f"{setting.name}/offers")
        imgui.same_line(spacing=4)
        imgui.set_next_item_width(-imgui.FLT_MIN)

    def _drop_down(self, name: str, options: Sequence[Option], value: Any, put: Put, width: float) -> None:
        """A button `width` wide, with its list as wide as the rest of the row."""
        face, (x, y) = self.ui.faces.body, imgui.get_cursor_screen_pos()
        room = imgui.get_content_region_avail()[0]
        chosen = None
        imgui.set_next_item_width(width)
        imgui.set_next_window_size_constraints((room, 0), (room, _TALLEST_LIST))
        imgui.push_style_var(imgui.StyleVar.WINDOW_PADDING, (8, 8))
        is_open = imgui.begin_combo("##menu", "", imgui.ComboFlags.NO_ARROW_BUTTON)
        imgui.pop_style_var()
        if is_open:
            paint = Painter(imgui.get_window_draw_list())
            for index, option in enumerate(options):
                left, top = imgui.get_cursor_screen_pos()
                if imgui.selectable(f"##{index}", option.value == value, size=(0, 18))[0]:
                    chosen = option
                if option.value == value:
                    imgui.set_item_default_focus()
                self._place(f"{name}/{option.label}")
                self._tooltip(option.help)
                ink = theme.ACCENT if option.value == value else theme.INK
                paint.text(face, left, top + 1, face.fitted(option.label, room - 24), ink)
            self._close_popup_if_asked()
            imgui.end_combo()
        _chevron(self._paint, x + width - 12, y + imgui.get_frame_height() / 2, True)
        if chosen and chosen.value != value:
            put(chosen.value)

    def _close_popup_if_asked(self) -> None:
        if self.ui.workspace.closes_popup:
            imgui.close_current_popup()

    def _slider(self, setting: Setting, kind: Number, value: float | None, put: Put) -> None:
        low, high = kind.handy or (kind.low, kind.high)
        shown = setting.unset if value is None else "%d" if kind.whole else "%.4g"
        number: float = low if value is None else value
        if kind.whole:
            has_changed, number = imgui.slider_int("##number", int(number), int(low), int(high), shown)
        else:
            flags = imgui.SliderFlags.NO_ROUND_TO_FORMAT
            has_changed, number = imgui.slider_float("##number", number, low, high, shown, flags)
            # A dragged value needs no more digits than the slider has pixels; a typed one keeps its own.
            step = 10.0 ** math.floor(math.log10(max(high - low, 1e-9) / 50))
            if not self.ui.is_typing:
                number = min(max(round(number / step) * step, low), high)
            number = float(f"{number:.6g}")
        # Half-typed numbers are often out of range, which is no fault yet.
        if has_changed and kind.low <= number <= kind.high:
            put(setting.parse(number))

    def _swatch(self, value: tuple[int, ...], put: Put) -> None:
        red, green, blue = (channel / 255 for channel in value[:3])
        size = imgui.get_frame_height()
        if imgui.color_button(
            "##swatch", (red, green, blue, 1), imgui.ColorEditFlags.NO_TOOLTIP, (size, size)
        ):
            imgui.open_popup("picker")
        imgui.same_line(spacing=4)
        if imgui.begin_popup("picker"):
            flags = imgui.ColorEditFlags.NO_INPUTS | imgui.ColorEditFlags.NO_SIDE_PREVIEW
            imgui.set_next_item_width(180)
            has_changed, color = imgui.color_picker3("##picker", (red, green, blue), flags)
            self._close_popup_if_asked()
            imgui.end_popup()
            if has_changed:
                put((*(round(channel * 255) for channel in color), 255))
        imgui.set_next_item_width(-imgui.FLT_MIN)

    def _field(self, setting: Setting, value: Any, put: Put) -> None:
        key, drafts = f"{self._group}/{setting.name}", self.ui.drafts
        current = "" if value is None else printable(setting.format(value))
        flags = imgui.InputTextFlags.AUTO_SELECT_ALL
        has_changed, text = imgui.input_text_with_hint("##text", setting.unset, current, flags)
        if has_changed:
            drafts[key] = text
        if imgui.is_item_deactivated() and (text := drafts.pop(key, current).strip()) != current:
            put(setting.parse(text) if text else setting.default)
