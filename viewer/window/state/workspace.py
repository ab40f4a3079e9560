"""What is open around the picture."""

from collections.abc import Callable

from viewer.settings.options import window_command
from viewer.settings.records import Settings
from viewer.window.state.areas import Areas
from viewer.window.state.display import Display
from viewer.window.state.findings import Findings
from viewer.window.state.guide import Guide
from viewer.window.state.inspector import Inspector
from viewer.window.state.session import Session
from viewer.window.state.walking import Walking


class Workspace:
    """All of a window's state: the session, the inspector, the tour and the overlays. Keys act on it."""

    def __init__(self, session: Session, copy: Callable[[str], None]) -> None:
        self.session = session
        self.inspector = Inspector(session)
        self.guide = Guide(session, self.inspector)
        self.display = Display(session.messages)
        self.walking = Walking(session)
        self.findings = Findings(session)
        self.overlays: set[str] = set()  # those that are switched on
        self.areas = Areas(session.settings.size, self.inspector, self.guide, self.overlays, self.display)
        self.has_popup = False  # a menu or colour picker of the panel's
        self.closes_popup = False  # in the next frame
        self.wants_to_quit = False
        self._copy = copy

    @property
    def title(self) -> str:
        probe = self.inspector.live_probe.probe
        lesson = f"{self.guide.lesson.number} {self.guide.lesson.title} - " if self.guide.lesson else ""
        if self.guide.hides_scene:
            return lesson + "Texelscope"
        if probe is None:
            return lesson + self.session.title
        return lesson + "{} - pixel {}, {} - Texelscope".format(self.session.subject, *probe.inspection.pixel)

    def fit_picture(self) -> bool:
        """Gives the picture the room that is left for it, and tells whether that has changed."""
        # Over the picture, the panel would hide a finding's fix.
        self.areas.spares_picture = self.findings.chosen is not None
        if has_changed := self.areas.divide():
            self.session.change(size=self.areas.picture_size)
        return has_changed

    def update(self) -> bool:
        """Does one frame's work, and tells whether there is anything new to show."""
        has_changed = False
        with self.session.messages.reporting():
            if has_changed := self.guide.follow_course():
                self.fit_picture()
        if self.guide.hides_scene:
            self.overlays -= {"panel", "magnifier"}
            if self.walking.is_on:
                self.walking.switch(False)
        has_changed |= self.findings.update()
        has_changed |= self.session.tick()
        with self.session.messages.reporting():
            has_changed |= self.guide.update()
            has_changed |= self.inspector.update()
        return has_changed

    def toggle(self, overlay: str) -> None:
        self.overlays ^= {overlay}
        if overlay == "contents":
            self.guide.marked = max(self.guide.index, 0)
        # The panel is ImGui's own window, and would lie over the list of lessons.
        if {"panel", "contents"} <= self.overlays:
            self.overlays -= {"panel", "contents"} - {overlay}

    def choose_lesson(self, index: int) -> None:
        self.overlays.discard("contents")
        with self.session.messages.reporting():
            self.guide.go(self.guide.lessons[index])

    def step_finding(self, by: int) -> None:
        if "panel" not in self.overlays:
            self.toggle("panel")
        self.findings.step(by)

    def toggle_magnifier(self) -> None:
        self.toggle("magnifier")
        self.session.messages.say(f"Magnifier: {'on' if 'magnifier' in self.overlays else 'off'}")

    def toggle_inspector(self) -> None:
        if (view := self.guide.view) and view.board and view.has_scene:
            self.guide.swap_board_and_inspector()
        elif self.inspector.is_open:
            self.inspector.close()
        else:
            self.inspector.show()

    def toggle_walking(self) -> None:
        self.walking.switch(not self.walking.is_on)
        self.session.messages.say(f"Camera: {'walk' if self.walking.is_on else 'orbit'}")

    def _window_command(self) -> str:
        settings = self.session.settings
        # Left out, the usual size would grow with the screen's scaling.
        must_say_size = self.areas.scale > 1 and settings.size == Settings().size
        return window_command(settings) + (" --size {}x{}".format(*settings.size) if must_say_size else "")

    def copy_command(self, command: str | None = None) -> None:
        command = command or self._window_command()
        self._copy(command)
        self.session.messages.say(f"Copied: {command}")

    def quit(self) -> None:
        self.wants_to_quit = True

    def back(self) -> None:
        if self.has_popup:
            self.closes_popup = True
        elif "help" in self.overlays:
            self.toggle("help")
        elif "contents" in self.overlays:
            self.toggle("contents")
        elif self.walking.is_on:
            self.walking.switch(False)
        elif (view := self.guide.view) and (view.inspect or not self.inspector.is_open):
            self.guide.leave()
        elif self.inspector.is_open:
            self.inspector.close()
        elif self.display.is_fullscreen:
            self.display.toggle_fullscreen()
        elif self.guide.has_been_left:
            # In front of a class, one Esc too many must not end the program.
            self.session.messages.say("Q quits; PageDown goes back to the tour")
        else:
            self.quit()
