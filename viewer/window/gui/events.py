"""The platform's events, shared out between ImGui and the window's own input."""

from collections.abc import Sequence

from slimgui import imgui

from viewer.window.gui.context import Gui
from viewer.window.input.pointer import LEFT_BUTTON
from viewer.window.state import edits
from viewer.window.state.density import Density


class Events:
    """Takes positions in window units, and asks for the frames that each event needs."""

    def __init__(self, ui: Gui) -> None:
        self._ui = ui
        self._pixels_per_window_unit = 1.0, 1.0

    def resize(self, density: Density) -> None:
        ui = self._ui
        self._pixels_per_window_unit = density.pixels_per_window_unit
        display = ui.workspace.display
        display.most_ui_scale = density.most_ui_scale
        ui.areas.size, ui.areas.scale = density.pixels, density.interface_scale * display.shown_ui_scale
        ui.workspace.fit_picture()
        ui.redraws.request()

    def press(self, key: str, is_repeat: bool = False) -> None:
        """`key` as the table of actions spells it."""
        self._ui.press(key, is_repeat)

    def walk_key(self, key: str, is_down: bool) -> bool:
        """`key` by its place on a US keyboard. Tells whether the walk mode took it."""
        ui, walking = self._ui, self._ui.workspace.walking
        if not is_down:
            walking.release(key)
        elif walking.is_on and not ui.is_typing:
            walking.press(key)
            return True
        return False

    def hurry(self, is_held: bool) -> None:
        walking = self._ui.workspace.walking
        if walking.is_on and is_held != walking.is_hurrying:
            self._ui.redraws.request()
        walking.is_hurrying = is_held

    def edit_key(self, key: imgui.Key, is_down: bool) -> None:
        """Only a text field gets keys, so that Tab and Space never move or press the panel's controls."""
        ui = self._ui
        if ui.is_typing or not is_down:
            ui.io.add_key_event(key, is_down)
        if ui.is_typing:
            ui.redraws.request(1)

    def type(self, character: str) -> None:
        """For a text field. What it means as a shortcut comes through `press`."""
        ui = self._ui
        if ui.is_typing:
            ui.io.add_input_character(ord(character))
            ui.redraws.request()

    def move(self, position: tuple[float, float] | None) -> None:
        """None when the cursor has left the window."""
        ui, mouse, pointer = self._ui, self._ui.mouse, self._ui.mouse.pointer
        before = mouse.is_over_controls, pointer.is_on_wipe
        across, down = self._pixels_per_window_unit
        mouse.move(position and (position[0] * across, position[1] * down))
        if mouse.is_over_controls:
            ui.redraws.request_for_tooltip()
        is_followed = pointer.is_dragging or ui.io.mouse_down[LEFT_BUTTON]
        is_followed |= "magnifier" in ui.workspace.overlays
        is_followed |= ui.inspector.is_open and ui.inspector.tab == "texture"
        if is_followed or mouse.is_over_controls or before != (False, pointer.is_on_wipe):
            ui.redraws.request()

    def button(self, button: int, is_down: bool, shift: bool = False) -> None:
        ui = self._ui
        ui.tell_cursor()
        ui.io.add_mouse_button_event(button, is_down)
        ui.mouse.button(button, is_down, shift)
        ui.redraws.request(2 if ui.redraws.needs_settling else 1)

    def scroll(self, notches: float) -> None:
        ui = self._ui
        if not ui.mouse.scroll(notches):
            ui.tell_cursor()
            ui.io.add_mouse_wheel_event(0, notches)
        ui.redraws.request()

    def drop(self, names: Sequence[str]) -> None:
        edits.open_files(self._ui.session, names)
        self._ui.redraws.request()
