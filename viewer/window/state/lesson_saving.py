"""The window's view, saved as a lesson."""

from dataclasses import replace

from viewer.rendering.layouts import arrange
from viewer.settings.records import Settings
from viewer.tour.lesson import PICTURE_SIZE, Inspect
from viewer.window.state.inspector import Inspector
from viewer.window.state.workspace import Workspace


def _inspected(inspector: Inspector, settings: Settings) -> Inspect | None:
    """The reverse of `pixel_at`: a lesson's point is in fractions of its exported pane."""
    if not (inspector.is_open and (pin := inspector.pin)):
        return None
    width = PICTURE_SIZE[0] if settings.versus else PICTURE_SIZE[0] // 2
    exported = arrange(replace(settings, size=(width, PICTURE_SIZE[1])))[0].frame
    x = 0.5 + (pin.pixel[0] + 0.5 - pin.size[0] / 2) / pin.size[1] * exported.height / exported.width
    at = min(max(x, 0), 1), (pin.pixel[1] + 0.5) / pin.size[1]
    return Inspect(at, inspector.tab, inspector.fit == "texture")


def save_view(workspace: Workspace) -> None:
    """Into the chapter on show of a teacher's course, or else a file of its own."""
    from viewer.tour.saving import save_lesson

    guide, settings = workspace.guide, workspace.session.settings
    file = (guide.lesson or guide.lessons[-1]).chapter.file if guide.course.path else None
    file, name = save_lesson(file, settings, _inspected(workspace.inspector, settings))
    workspace.session.messages.say(f"Saved as lesson {name} in {file}")
