"""A lesson's live diagram, alone on the stage or beside the scene."""

from functools import partial

from slimgui import imgui

from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import board
from viewer.tour.easel import HALF, WHOLE, Easel, Handle
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter
from viewer.window.gui.recording import ZoomedRecording

_MARGIN = 8


class Board:
    """Keeps the diagram's recording and its handles from frame to frame."""

    def __init__(self, ui: Gui) -> None:
        self._ui = ui
        self._recording: ZoomedRecording | None = None
        self._handles: list[Handle] = []
        self._inputs: tuple[object, object] | None = None

    def release(self) -> None:
        if self._recording:
            self._recording.release()
        self._recording, self._handles, self._inputs = None, [], None

    def draw(self) -> None:
        ui, name = self._ui, self._ui.guide.board
        if name is None:
            self.release()
            return
        area, own = (ui.areas.stage, WHOLE) if ui.guide.hides_scene else (ui.areas.dock, HALF)
        paint = Painter(imgui.get_background_draw_list())
        paint.fill(area, theme.SURFACE)
        ui.mouse.add_hotspot(area)
        if min(area.width, area.height) <= 4 * _MARGIN:
            return
        recording = self._recorded(name, area, own)
        paint.list.push_clip_rect(area[:2], (area.right, area.bottom), True)
        recording.replay(paint.list, ui.renderer)
        paint.list.pop_clip_rect()
        ui.places["board"] = recording.placed(own)
        for handle in self._handles:
            box = ui.places[f"board/{handle.name}"] = recording.placed(handle.box)
            ui.mouse.add_hotspot(box, on_point=partial(self._drag, name, handle, recording, own))

    def _drag(self, name: str, handle: Handle, recording: ZoomedRecording, own: Box, cursor: Point) -> None:
        # The page may turn while the button is held.
        if self._ui.guide.board == name:
            x, y = recording.own_point(cursor)
            inside = min(max(x, 0), own.right), min(max(y, 0), own.bottom)
            self._ui.guide.values[handle.name] = handle.value_at(inside)

    def _recorded(self, name: str, area: Box, own: Box) -> ZoomedRecording:
        ui, session = self._ui, self._ui.session
        is_readable = own == HALF and ui.guide.is_on_stage and session.is_finished
        canvas = session.canvas if is_readable else None
        probe = ui.inspector.live_probe.probe if ui.guide.is_on_stage else None
        shots = [image.shot for image in canvas.images] if canvas else None
        inputs = name, dict(ui.guide.values), area, ui.areas.scale, probe
        # While a picture is unfinished, what the board read from the last one stays.
        if (
            self._recording
            and self._inputs
            and inputs == self._inputs[0]
            and shots in (None, self._inputs[1])
        ):
            return self._recording
        began = session.clock()
        self.release()
        zoom = min((area.width - 2 * _MARGIN) / own.width, (area.height - 2 * _MARGIN) / own.height)
        origin = area.x + (area.width - zoom * own.width) // 2, (area.height - zoom * own.height) // 2
        self._recording = ZoomedRecording(session.device.ctx, ui.faces, ui.areas.scale, origin, zoom)
        easel = Easel(self._recording, dict(ui.guide.values), canvas, probe)
        with session.messages.reporting():
            board(name).draw(easel, own)
        self._handles, self._inputs = easel.handles, (inputs, shots)
        ui.inspector.live_probe.charge(began)
        return self._recording
