"""The window's frames: everything about it but the platform's part."""

import moderngl
from slimgui import imgui

from viewer.window.gui import panel
from viewer.window.gui.context import Gui
from viewer.window.gui.events import Events
from viewer.window.gui.inspector import highlights
from viewer.window.gui.inspector.dock import Dock
from viewer.window.gui.overlays import dividers, help, labels, legends, magnifier, notices, walking
from viewer.window.gui.tour import annotations, card, contents
from viewer.window.gui.tour.board import Board
from viewer.window.state.messages import Message
from viewer.window.state.workspace import Workspace

# From the back to the front. The panel changes the session, so whatever reads the picture goes before it.
_OVER_THE_SCENE = (
    highlights.draw,
    dividers.draw,
    labels.draw,
    annotations.draw,
    legends.draw,
    walking.draw,
    notices.draw_hint,
)
_OVER_ALL = (
    card.draw,
    magnifier.draw,
    contents.draw,
    panel.draw,
    help.draw,
    notices.draw_messages,
)


class Interface:
    """Shows a workspace on any framebuffer: the picture in device pixels, the rest in interface units."""

    def __init__(self, workspace: Workspace) -> None:
        self.ui = Gui(workspace)
        self.events = Events(self.ui)
        self._dock = Dock(self.ui)
        self._board = Board(self.ui)
        self._drawn_at = workspace.session.clock()
        self._drawn_messages: list[Message] = []

    @property
    def is_busy(self) -> bool:
        """Whether the next frame should follow at once."""
        workspace = self.ui.workspace
        is_moving = workspace.walking.is_moving or workspace.findings.is_flying
        return self.ui.redraws.owed > 0 or self.ui.session.is_drawing or is_moving

    def frame(self, screen: moderngl.Framebuffer) -> bool:
        """Draws if anything has changed, and tells whether it did."""
        ui, session = self.ui, self.ui.session
        started = session.clock()
        if ui.workspace.fit_picture():
            ui.redraws.request()
        ui.mouse.pointer.apply()
        has_changed = ui.workspace.update() or session.messages.shown != self._drawn_messages
        now = session.clock()
        if not (ui.redraws.take(now) or has_changed):
            return False
        # ImGui insists that time moves on.
        ui.io.delta_time = max(now - self._drawn_at, 1e-4)
        self._drawn_at, self._drawn_messages = now, session.messages.shown
        self._draw(screen)
        ui.mouse.pointer.discount(session.clock() - started)
        return True

    def _draw(self, screen: moderngl.Framebuffer) -> None:
        ui, workspace = self.ui, self.ui.workspace
        ui.io.display_size = ui.areas.whole.width, ui.areas.whole.height
        ui.io.display_framebuffer_scale = ui.areas.scale, ui.areas.scale
        ui.tell_cursor()
        imgui.new_frame()
        ui.mouse.clear_hotspots()
        ui.places = {}
        if (picture := ui.session.picture) and not ui.guide.hides_scene:
            corner = ui.areas.box_of(picture.whole)[2:]
            imgui.get_background_draw_list().add_image(ui.renderer.borrow(picture.color), (0, 0), corner)
        if ui.guide.board:
            ui.inspector.hovered_triangle = None
            self._dock.release()
        else:
            self._dock.draw()
        self._board.draw()
        for overlay in _OVER_ALL if ui.guide.hides_scene else _OVER_THE_SCENE + _OVER_ALL:
            overlay(ui)
        has_panel = "panel" in workspace.overlays
        workspace.has_popup = has_panel and imgui.is_popup_open("", imgui.PopupFlags.ANY_POPUP)
        workspace.closes_popup = False
        imgui.render()
        ui.renderer.render(imgui.get_draw_data(), screen, ui.areas.size)

    def release(self) -> None:
        self.ui.workspace.findings.clear()
        self._dock.release()
        self._board.release()
        self.ui.release()
