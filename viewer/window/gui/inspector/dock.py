"""The inspector's side of the window: a summary, and one tab of diagrams."""

from collections.abc import Callable
from functools import partial

from slimgui import imgui

from viewer.analysis.inspection.results import Probe
from viewer.diagrams import TABS
from viewer.diagrams.atlas import triangle_under
from viewer.diagrams.kernels import draw_kernels
from viewer.diagrams.pyramid import draw_pyramid
from viewer.diagrams.sketch import Box, Sketch
from viewer.diagrams.spectrum import draw_spectra
from viewer.diagrams.steps import draw_steps
from viewer.diagrams.texture_space import draw_texture_space
from viewer.diagrams.weights import draw_weights
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.inspector import controls, summary
from viewer.window.gui.painter import Painter
from viewer.window.gui.recording import Recording
from viewer.window.state.inspector import Fit

_GAP = 10
_LEAST_ROOM = 200
_FIT_WIDTH = 102
_SCROLL_PER_NOTCH = 60
_FITS: dict[Fit, str] = {"footprint": "Fit footprint", "texture": "Whole texture"}


def _cut(box: Box, height: float) -> tuple[Box, Box]:
    """A row off the top, and what is left below it."""
    return box._replace(height=height), Box(
        box.x, box.y + height + _GAP, box.width, box.height - height - _GAP
    )


def _why_no_texels(probe: Probe) -> str:
    mesh = probe.inspection.mesh
    if mesh is not None and probe.shot.scene.model.meshes[mesh].material.solid:
        return "This surface's colour comes from a 3D texture, and the inspector shows only 2D ones."
    return "This surface has no base-colour texture. T gives it one."


class Dock:
    """Draws the inspector, and keeps the diagram's recording from frame to frame."""

    def __init__(self, ui: Gui) -> None:
        self._ui = ui
        self._inspector = ui.inspector
        self._recording: Recording | None = None
        self._inputs: object = None
        self._steps_height = 0.0

    @property
    def _paint(self) -> Painter:
        return Painter(imgui.get_background_draw_list())

    def release(self) -> None:
        if self._recording:
            self._recording.release()
        self._recording = self._inputs = None

    def draw(self) -> None:
        ui, inspector, margin = self._ui, self._inspector, theme.MARGIN
        inspector.hovered_triangle = None
        if not inspector.is_open:
            self.release()
            return
        box = ui.places["inspector"] = Box(
            ui.areas.stage.right, 0, ui.areas.whole.width - ui.areas.stage.right, ui.areas.stage.height
        )
        ui.mouse.add_hotspot(box)
        self._paint.fill(box, theme.SURFACE)
        self._paint.fill(box._replace(width=1), theme.EDGE)
        rest = Box(round(box.x) + margin, margin, int(box.width) - 2 * margin, int(box.height) - 2 * margin)
        title, rest = _cut(rest, controls.HEIGHT - 2)
        colors, rest = _cut(rest, summary.HEIGHT)
        tabs, rest = _cut(rest, controls.HEIGHT + 2)
        self._title(title)
        self._tabs(tabs)
        probe = inspector.live_probe.probe
        if probe:
            summary.draw_summary(ui, colors, probe)
        if min(rest.width, rest.height) < _LEAST_ROOM:
            self._say(rest, "The window is too small for the diagrams.")
        elif probe is None:
            self._say(rest, inspector.live_probe.fault or "Waiting for the scene.")
        elif not probe.inspection.hit and inspector.tab != "spectrum":
            self._say(rest, "This pixel shows the background. Click on the model.")
        elif probe.texels is None and inspector.tab not in ("spectrum", "steps"):
            self._say(rest, _why_no_texels(probe))
        else:
            pages = self._texture, self._weights, self._pyramid, self._spectrum, self._steps
            pages[TABS.index(inspector.tab)](rest, probe)

    def _title(self, row: Box) -> None:
        ui, pin = self._ui, self._inspector.pin
        close = Box(row.right - row.height, row.y, row.height, row.height)
        title = "Pixel {}, {}".format(*pin.pixel) if pin else "Inspector"
        self._paint.text(ui.faces.title, row.x, row.y + 2, ui.faces.title.fitted(title, close.x - row.x))
        left = row.x + ui.faces.title.width(title) + _GAP
        self._hint(left, row._replace(width=close.x - _GAP - row.x), "Click to pin, arrows to nudge")
        controls.button(ui, "close", "\u00d7", close, self._inspector.close)

    def _hint(self, left: float, row: Box, text: str) -> None:
        """At the row's right end, if it fits."""
        face = self._ui.faces.small
        if (x := row.right - face.width(text)) >= left:
            self._paint.text(face, x, row.y + (row.height - face.size) / 2, text, theme.MUTED)

    def _tabs(self, row: Box) -> None:
        step = (row.width + 4) / len(TABS)
        for index, tab in enumerate(TABS):
            box = Box(row.x + index * step, row.y, step - 4, row.height)
            choose = partial(self._inspector.choose_tab, tab)
            controls.button(self._ui, tab, tab.capitalize(), box, choose, tab == self._inspector.tab)

    def _say(self, box: Box, text: str) -> None:
        self._paint.text(self._ui.faces.body, box.x, box.y + 6, text, theme.MUTED, wrap=max(box.width, 1))

    def _diagram(self, box: Box, draw: Callable[[Sketch], None], *inputs: object) -> None:
        """Runs `draw` only when what it depends on has changed."""
        ui = self._ui
        inputs = self._inspector.tab, box, ui.areas.scale, *inputs
        if self._recording is None or inputs != self._inputs:
            began = ui.session.clock()
            self.release()
            self._recording, self._inputs = Recording(ui.session.device.ctx, ui.faces, ui.areas.scale), inputs
            with self._recording.clipped(box), ui.session.messages.reporting():
                draw(self._recording)
            self._inspector.live_probe.charge(began)
        self._recording.replay(self._paint.list, ui.renderer)
        ui.places["inspector/diagram"] = box

    def _texture(self, area: Box, probe: Probe) -> None:
        ui, inspector = self._ui, self._inspector
        if note := probe.inspection.note:
            row, area = _cut(area, ui.faces.small.measure(note, area.width)[1])
            self._paint.text(ui.faces.small, row.x, row.y, note, theme.WARNING, wrap=row.width)
        levels, box = _cut(area, controls.HEIGHT)
        box, tools = _cut(box, box.height - controls.HEIGHT - _GAP)
        view = inspector.view(probe, box)
        put = partial(setattr, inspector, "level")
        controls.level_chooser(ui, levels, probe, inspector.level, put, has_auto=True)
        for index, (fit, label) in enumerate(_FITS.items()):
            place = Box(tools.x + index * _FIT_WIDTH, tools.y, _FIT_WIDTH - 4, tools.height)
            is_on = inspector.is_fitted and inspector.fit == fit
            controls.button(ui, f"fit-{fit}", label, place, partial(inspector.refit, fit), is_on)
        self._hint(tools.x + len(_FITS) * _FIT_WIDTH, tools, "Drag to pan, wheel to zoom")
        ui.mouse.add_hotspot(
            box, on_drag=partial(inspector.pan, probe, box), on_wheel=partial(inspector.zoom, probe, box)
        )
        if cursor := ui.mouse.cursor_in(box):
            inspector.hovered_triangle = triangle_under(probe, view.to_texel(box, cursor))
        elif ui.mouse.pointer.position and not (ui.mouse.is_over_controls or ui.mouse.pointer.is_dragging):
            inspector.hovered_triangle = inspector.triangle_in_picture(ui.mouse.pointer.position)
        lit = inspector.hovered_triangle
        self._diagram(box, lambda sketch: draw_texture_space(sketch, box, probe, view, lit), probe, view, lit)

    def _weights(self, box: Box, probe: Probe) -> None:
        def both(sketch: Sketch) -> None:
            above, below = _cut(box, round(0.52 * box.height))
            draw_weights(sketch, above, probe)
            draw_kernels(sketch, below, probe)

        self._diagram(box, both, probe)

    def _pyramid(self, box: Box, probe: Probe) -> None:
        self._diagram(box, lambda sketch: draw_pyramid(sketch, box, probe), probe)

    def _spectrum(self, area: Box, probe: Probe) -> None:
        inspector = self._inspector
        tools, box = _cut(area, controls.HEIGHT)
        level, pictures = inspector.spectrum_level, inspector.live_probe.pictures
        controls.level_chooser(self._ui, tools, probe, level, partial(setattr, inspector, "spectrum_level"))
        inputs = probe, level, inspector.live_probe.picture_count
        self._diagram(box, lambda sketch: draw_spectra(sketch, box, probe, level, pictures), *inputs)

    def _steps(self, box: Box, probe: Probe) -> None:
        inspector = self._inspector

        def scroll_by(distance: float) -> None:
            inspector.scroll = max(min(inspector.scroll + distance, self._steps_height - box.height), 0)

        def steps(sketch: Sketch) -> None:
            page = Box(box.x, box.y - round(inspector.scroll), box.width - _GAP, box.height)
            self._steps_height = draw_steps(sketch, page, probe)

        self._diagram(box, steps, probe, inspector.scroll)
        if inspector.scroll > max(self._steps_height - box.height, 0):
            scroll_by(0)
            self._ui.redraws.request()
        share = box.height / max(self._steps_height, 1)
        if share >= 1:
            return
        track = Box(box.right - _GAP, box.y, 2 * _GAP, box.height)
        thumb = Box(box.right - 2, box.y + inspector.scroll * share, 6, box.height * share)
        self._paint.fill(thumb, theme.MUTED if self._ui.mouse.cursor_in(track) else theme.HOVERED, 3)

        def wheel(_: object, notches: float) -> None:
            scroll_by(-_SCROLL_PER_NOTCH * notches)

        self._ui.mouse.add_hotspot(box, on_drag=lambda _, down: scroll_by(-down), on_wheel=wheel)
        self._ui.mouse.add_hotspot(track, on_drag=lambda _, down: scroll_by(down / share), on_wheel=wheel)
