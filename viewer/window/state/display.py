"""How large the interface is, and whether the window fills the screen."""

from viewer.window.state.messages import Messages

_STEPS = (0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0)


class Display:
    """What the user has asked for, for the platform to act on."""

    def __init__(self, messages: Messages) -> None:
        self.ui_scale = 1.0  # on top of the screen's own scaling
        self.most_ui_scale = _STEPS[-1]  # that the window has room for
        self.is_fullscreen = False
        self._messages = messages

    @property
    def shown_ui_scale(self) -> float:
        return min(self.ui_scale, self.most_ui_scale)

    def set_ui_scale(self, scale: float) -> None:
        self.ui_scale = min(scale, self.most_ui_scale)
        limit = ", the most that fits this window" if scale > self.ui_scale else ""
        self._messages.say(f"Interface size: {self.ui_scale:.0%}{limit}")

    def enlarge(self) -> None:
        self.set_ui_scale(next((step for step in _STEPS if step > self.shown_ui_scale), _STEPS[-1]))

    def shrink(self) -> None:
        self.set_ui_scale(next((step for step in _STEPS[::-1] if step < self.shown_ui_scale), _STEPS[0]))

    def toggle_fullscreen(self) -> None:
        self.is_fullscreen = not self.is_fullscreen
