"""The inspector's side of the window: a summary, and one tab of diagrams."""

from collections.abc import Callable
from functools import partial

from slimgui import imgui

from viewer.analysis.inspection.edges import described
from viewer.analysis.inspection.one_frame import left_out
from viewer.analysis.inspection.results import Probe
from viewer.diagrams import TABS
from viewer.diagrams.annotations import LINE, fitted, wrapped
from viewer.diagrams.atlas import triangle_under
from viewer.diagrams.footprint import is_magnified
from viewer.diagrams.kernels import draw_kernels
from viewer.diagrams.pyramid import draw_pyramid
from viewer.diagrams.sketch import Box, Sketch, Style
from viewer.diagrams.spectrum import draw_spectra
from viewer.diagrams.steps import draw_steps, draw_steps_run_in
from viewer.diagrams.texture_space import draw_texture_space
from viewer.diagrams.weights import draw_weights
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.inspector import controls, summary
from viewer.window.gui.inspector.desk import Desk, dock_zoom
from viewer.window.gui.painter import Painter
from viewer.window.gui.recording import Recording
from viewer.window.state.inspector import Fit

_GAP = 8
_LEAST_ROOM = 150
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
        self._desk = Desk(ui, 1)

    @property
    def _is_map(self) -> bool:
        """Whether a lesson shows the whole texture, which then gets the room of the rows about one lookup."""
        return bool(self._ui.guide.lesson) and (self._inspector.tab, self._inspector.fit) == (
            "texture",
            "texture",
        )

    def _offers_maps(self, probe: Probe) -> bool:
        """A lesson's diagram keeps its room, until the user asks for another map."""
        is_asked = self._inspector.map is not None or probe.role != "base"
        return probe.inspection.maps not in ([], ["base"]) and (is_asked or not self._ui.guide.lesson)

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
        paint = Painter(imgui.get_background_draw_list())
        paint.fill(box, theme.SURFACE)
        paint.fill(box._replace(width=1), theme.EDGE)
        desk = self._desk = Desk(ui, dock_zoom(box, ui.areas.card_growth(ui.areas.size)))
        x, _, width, height = (value / desk.zoom for value in box)
        self._draw_page(Box(round(x) + margin, margin, int(width) - 2 * margin, int(height) - 2 * margin))
        desk.sketch.replay(paint.list, ui.renderer)

    def _draw_page(self, rest: Box) -> None:
        inspector, probe = self._inspector, self._inspector.live_probe.probe
        title, rest = _cut(rest, controls.HEIGHT - 2)
        tabs, rest = _cut(rest, controls.HEIGHT + 2)
        self._title(title)
        self._tabs(tabs)
        if probe and self._offers_maps(probe):
            _, rest = _cut(rest, controls.map_chooser(self._desk, rest, probe, inspector.choose_map))
        # The last step gives the same colours, and the steps need the room.
        if probe and inspector.tab != "steps" and not self._is_map:
            colors, rest = _cut(rest, summary.HEIGHT)
            summary.draw_summary(self._desk, colors, probe)
            # The texture tab has the whole note.
            edge = probe.inspection.edge
            warning = " ".join([*([described(edge)] if edge else []), *left_out(probe)])
            if warning and (inspector.tab != "texture" or probe.texels is None):
                _, rest = _cut(rest, self._say(rest, warning, theme.WARNING, "small"))
        if min(rest.width, rest.height) < _LEAST_ROOM:
            self._say(rest, "The window is too small for the diagrams.")
        elif probe is None:
            self._say(rest, inspector.live_probe.fault or "Waiting for the scene.")
        elif (
            not probe.inspection.hit
            and inspector.tab != "spectrum"
            and not (probe.inspection.edge and inspector.tab == "steps")
        ):
            shows = "This pixel's centre is on" if probe.inspection.edge else "This pixel shows"
            self._say(rest, f"{shows} the background. Click on the model.")
        elif probe.texels is None and inspector.tab not in ("spectrum", "steps"):
            self._say(rest, _why_no_texels(probe))
        else:
            pages = self._texture, self._weights, self._pyramid, self._spectrum, self._steps
            pages[TABS.index(inspector.tab)](rest, probe)

    def _title(self, row: Box) -> None:
        sketch, pin = self._desk.sketch, self._inspector.pin
        close = Box(row.right - row.height, row.y, row.height, row.height)
        title = "Pixel {}, {}".format(*pin.pixel) if pin else "Inspector"
        sketch.text((row.x, row.y + 3), fitted(sketch, title, close.x - row.x, "strong"), theme.INK, "strong")
        left = row.x + sketch.text_width(title, "strong") + _GAP
        keys = "Ctrl+arrows" if self._ui.guide.lesson else "arrows"
        self._hint(left, row._replace(width=close.x - _GAP - row.x), f"Click to pin, {keys} to nudge")
        controls.button(self._desk, "close", "\u00d7", close, self._inspector.close)

    def _hint(self, left: float, row: Box, text: str) -> None:
        """At the row's right end, if it fits."""
        if (x := row.right - self._desk.sketch.text_width(text, "small")) >= left:
            self._desk.label(x, row, text, theme.MUTED)

    def _tabs(self, row: Box) -> None:
        step = (row.width + 4) / len(TABS)
        for index, tab in enumerate(TABS):
            box = Box(row.x + index * step, row.y, step - 4, row.height)
            choose = partial(self._inspector.choose_tab, tab)
            controls.button(self._desk, tab, tab.capitalize(), box, choose, tab == self._inspector.tab)

    def _say(self, box: Box, text: str, color: theme.Color = theme.MUTED, style: Style = "body") -> float:
        """Gives the height used."""
        lines = wrapped(self._desk.sketch, text, box.width, style)
        for number, line in enumerate(lines):
            self._desk.sketch.text((box.x, box.y + LINE * number), line, color, style)
        return LINE * len(lines)

    def _diagram(self, box: Box, draw: Callable[[Sketch], None], *inputs: object) -> None:
        """Runs `draw` only when what it depends on has changed."""
        ui = self._ui
        inputs = self._inspector.tab, box, ui.areas.scale, self._desk.zoom, *inputs
        if self._recording is None or inputs != self._inputs:
            began = ui.session.clock()
            self.release()
            self._recording, self._inputs = self._desk.new_sketch(), inputs
            with self._recording.clipped(box), ui.session.messages.reporting():
                draw(self._recording)
            self._inspector.live_probe.charge(began)
        self._recording.replay(imgui.get_background_draw_list(), ui.renderer)
        self._desk.name("diagram", box)

    def _texture(self, area: Box, probe: Probe) -> None:
        ui, inspector = self._ui, self._inspector
        if note := probe.inspection.note:
            _, area = _cut(area, self._say(area, note, theme.WARNING, "small"))
        if not self._is_map:
            levels, area = _cut(area, controls.HEIGHT)
            put = partial(setattr, inspector, "level")
            controls.level_chooser(self._desk, levels, probe, inspector.level, put, has_auto=True)
        box, tools = _cut(area, area.height - controls.HEIGHT - _GAP)
        view = inspector.view(probe, box)
        for index, (fit, label) in enumerate(_FITS.items()):
            place = Box(tools.x + index * _FIT_WIDTH, tools.y, _FIT_WIDTH - 4, tools.height)
            is_on = inspector.is_fitted and inspector.fit == fit
            controls.button(self._desk, f"fit-{fit}", label, place, partial(inspector.refit, fit), is_on)
        self._hint(tools.x + len(_FITS) * _FIT_WIDTH, tools, "Drag to pan, wheel to zoom")
        self._desk.on_drag_and_wheel(
            box, partial(inspector.pan, probe, box), partial(inspector.zoom, probe, box)
        )
        if cursor := self._desk.cursor_in(box):
            inspector.hovered_triangle = triangle_under(probe, view.to_texel(box, cursor))
        elif ui.mouse.pointer.position and not (ui.mouse.is_over_controls or ui.mouse.pointer.is_dragging):
            inspector.hovered_triangle = inspector.triangle_in_picture(ui.mouse.pointer.position)
        lit = inspector.hovered_triangle
        self._diagram(box, lambda sketch: draw_texture_space(sketch, box, probe, view, lit), probe, view, lit)

    def _weights(self, box: Box, probe: Probe) -> None:
        def both(sketch: Sketch) -> None:
            first, second = _cut(box, round(0.52 * box.height))
            # A magnifying filter's few texels can show their values, given the height.
            if is_magnified(probe) and box.width > box.height:
                first = box._replace(width=round(0.62 * box.width))
                second = Box(first.right + _GAP, box.y, box.width - first.width - _GAP, box.height)
            draw_weights(sketch, first, probe)
            draw_kernels(sketch, second, probe)

        self._diagram(box, both, probe)

    def _pyramid(self, box: Box, probe: Probe) -> None:
        self._diagram(box, lambda sketch: draw_pyramid(sketch, box, probe), probe)

    def _spectrum(self, area: Box, probe: Probe) -> None:
        inspector = self._inspector
        tools, box = _cut(area, controls.HEIGHT)
        level, pictures = inspector.spectrum_level, inspector.live_probe.pictures
        controls.level_chooser(self._desk, tools, probe, level, partial(setattr, inspector, "spectrum_level"))
        inputs = probe, level, inspector.live_probe.picture_count
        self._diagram(box, lambda sketch: draw_spectra(sketch, box, probe, level, pictures), *inputs)

    def _steps(self, box: Box, probe: Probe) -> None:
        inspector = self._inspector
        # A class cannot scroll.
        draw = draw_steps_run_in if self._ui.guide.lesson else draw_steps

        def scroll_by(distance: float) -> None:
            inspector.scroll = max(min(inspector.scroll + distance, self._steps_height - box.height), 0)

        def steps(sketch: Sketch) -> None:
            page = Box(box.x, box.y - round(inspector.scroll), box.width - _GAP, box.height)
            self._steps_height = draw(sketch, page, probe)

        self._diagram(box, steps, probe, inspector.scroll, draw)
        if inspector.scroll > max(self._steps_height - box.height, 0):
            scroll_by(0)
            self._ui.redraws.request()
        share = box.height / max(self._steps_height, 1)
        if share >= 1:
            return
        track = Box(box.right - _GAP, box.y, 2 * _GAP, box.height)
        thumb = Box(box.right - 2, box.y + inspector.scroll * share, 6, box.height * share)
        self._desk.sketch.fill(thumb, theme.MUTED if self._desk.cursor_in(track) else theme.HOVERED, 3)

        def wheel(_: object, notches: float) -> None:
            scroll_by(-_SCROLL_PER_NOTCH * notches)

        self._desk.on_drag_and_wheel(box, lambda _, down: scroll_by(-down), wheel)
        self._desk.on_drag_and_wheel(track, lambda _, down: scroll_by(down / share), wheel)
