"""When to draw, in a window that rests whenever it can."""

from viewer.window.state.workspace import Workspace

# ImGui takes a frame to see an event, and more to size a window that the event opened.
_SETTLING_FRAMES = 3
_TOOLTIP_SECONDS = 0.5


class Redraws:
    """Counts the frames that are owed though the picture has not changed."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.owed = 1
        self._tooltip_at: float | None = None

    @property
    def needs_settling(self) -> bool:
        return bool(self._workspace.overlays - {"magnifier"})

    def request(self, more: int = 0) -> None:
        self.owed = max(self.owed + more, _SETTLING_FRAMES if self.needs_settling else 1)

    def request_for_tooltip(self) -> None:
        self._tooltip_at = self._workspace.session.clock() + _TOOLTIP_SECONDS

    def take(self, now: float) -> bool:
        """Whether a frame is owed, which then counts as drawn."""
        if self._tooltip_at is not None and now >= self._tooltip_at:
            self._tooltip_at = None
            self.request()
        is_owed, self.owed = self.owed > 0, max(self.owed - 1, 0)
        return is_owed
