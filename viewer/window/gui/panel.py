"""Every setting, with controls made from its declaration."""

from functools import partial
from typing import Any

from slimgui import imgui

from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.rendering.layouts import layout_of, right_spec
from viewer.rendering.panes import resolve_pane
from viewer.settings.cameras import resting_camera
from viewer.settings.options import render_command
from viewer.settings.records import (
    MAP_SETTINGS,
    MATERIAL_SETTINGS,
    PANE_SETTINGS,
    PICTURE_SETTINGS,
    VIEWS,
    Setting,
)
from viewer.window.gui import theme
from viewer.window.gui.contents import draw_contents
from viewer.window.gui.context import Gui
from viewer.window.gui.findings import draw_findings
from viewer.window.gui.painter import Painter
from viewer.window.gui.widgets import FIXED_WINDOW, Form, Option
from viewer.window.state import edits

_AT_THE_TOP = ("texture", "layout")
_FOLDED = ("Uses of textures", "Maps")


def draw(ui: Gui) -> None:
    if "panel" not in ui.workspace.overlays:
        return
    box = ui.areas.panel
    ui.mouse.add_hotspot(box)
    imgui.set_next_window_pos(box[:2])
    imgui.set_next_window_size(box[2:])
    imgui.begin("panel", flags=FIXED_WINDOW)
    _title(ui)
    _scene(Form(ui, "scene"))
    draw_contents(Form(ui, "contents"))
    draw_findings(Form(ui, "findings"))
    for index in range(len(edits.specs_of(ui.session.settings))):
        _pane(Form(ui, f"pane{index}"), index)
    _shared(
        Form(ui, "shared"), "All panes", [name for name in PANE_SETTINGS if name not in MATERIAL_SETTINGS]
    )
    _shared(Form(ui, "shared"), "Uses of textures", MATERIAL_SETTINGS)
    maps = [setting.name for setting in MAP_SETTINGS.values() if setting.name not in _AT_THE_TOP]
    _picture(Form(ui, "picture"), "Maps", maps)
    _camera(Form(ui, "picture"))
    rest = [name for name in PICTURE_SETTINGS if name not in (*edits.OWN_CAMERA, *_AT_THE_TOP, *maps)]
    _picture(Form(ui, "picture"), "Picture", rest)
    _share(Form(ui, "share"))
    imgui.end()
    # Controls act after the picture and the labels have been placed, which are then out of date.
    if ui.session.picture is None:
        ui.redraws.request()


def _title(ui: Gui) -> None:
    paint, (x, y) = Painter(imgui.get_window_draw_list()), imgui.get_cursor_screen_pos()
    paint.text(ui.faces.title, x, y, "Texelscope")
    if scene := ui.session.scene:
        count = scene.model.triangle_count
        text = f"{count:,} triangle{'' if count == 1 else 's'}"
        right = x + imgui.get_content_region_avail()[0]
        paint.text(ui.faces.small, right - ui.faces.small.width(text), y + 5, text, theme.MUTED)
    imgui.dummy((1, 24))


def _option(name: str, catalogue: dict[str, dict[str, Any]]) -> Option:
    return Option(name, edits.short_name(name), catalogue.get(name, {}).get("summary", name))


def _scene(form: Form) -> None:
    session = form.ui.session
    form.choice(
        "scene",
        "A built-in scene, or your own: drop a model on the window.",
        [_option(source, builtin_scenes()) for source in session.catalogue.sources],
        session.wanted.source,
        partial(edits.choose_scene, session),
    )
    texture = PICTURE_SETTINGS["texture"]
    own = Option(None, texture.unset, "The textures that the scene came with")
    form.choice(
        "texture",
        f"{texture.help} Drop an image on the window to add it.",
        [_option(name, builtin_textures()) if name else own for name in session.catalogue.textures],
        session.wanted.texture,
        partial(edits.choose_texture, session),
    )
    _picture_setting(form, PICTURE_SETTINGS["layout"], layout_of(session.settings))


def _pane(form: Form, index: int) -> None:
    session = form.ui.session
    if not form.section(("Left pane", "Right pane")[index] if index <= edits.RIGHT else f"Pane {index + 1}"):
        return
    options = [Option(n, edits.short_name(n), session.filters(n).summary) for n in session.filters.names]
    if index == edits.RIGHT:
        options.insert(0, Option("hardware", "hardware", "The fixed-function mode closest to the left pane."))
    name = edits.specs_of(session.settings)[index].name
    summary = next((option.help for option in options if option.value == name), "")
    form.choice("filter", summary, options, name, partial(edits.choose_filter, session, index))

    spec = edits.specs_of(session.settings)[index]
    resolved = right_spec(session.settings, session.filters) if index == edits.RIGHT else spec
    pane = resolve_pane(resolved, session.settings.look, session.filters)
    given = dict(spec.options)

    def row(setting: Setting, value: Any) -> None:
        def put(text: str | None) -> None:
            edits.set_spec(session, index, spec.with_option(setting.name, text))

        reset = partial(put, None) if setting.name in given else None
        form.setting(setting, value, lambda new: put(setting.format(new)), reset, notes=_notes(setting))

    for parameter in pane.filter.parameters.values():
        row(parameter, pane.parameter(parameter.name))
    count = len(given.keys() & PANE_SETTINGS.keys())
    if form.disclosure("For this pane only" + (f" ({count})" if count else "")):
        form.make_room_for(PANE_SETTINGS)
        for setting in PANE_SETTINGS.values():
            row(setting, getattr(pane.look, setting.attribute))


def _notes(setting: Setting) -> dict[str, str]:
    if use := next((use for use, each in MAP_SETTINGS.items() if each is setting), None):
        # A layer is an ordinary colour texture, which has no `use`.
        wanted = None if use == "layer" else use
        return {n: entry["summary"] for n, entry in builtin_textures().items() if entry.get("use") == wanted}
    return VIEWS if setting is PANE_SETTINGS["view"] else {}


def _shared(form: Form, title: str, names: list[str]) -> None:
    session = form.ui.session
    if form.section(title, title not in _FOLDED):
        form.make_room_for(names)
        for setting in map(PANE_SETTINGS.__getitem__, names):
            value = getattr(session.settings.look, setting.attribute)
            put = partial(edits.set_shared, session, setting.name)
            reset = partial(put, setting.default) if value != setting.default else None
            form.setting(setting, value, put, reset, notes=_notes(setting))


def _picture(form: Form, title: str, names: list[str]) -> None:
    if form.section(title, title not in _FOLDED):
        for name in names:
            _picture_setting(form, PICTURE_SETTINGS[name])


def _camera(form: Form) -> None:
    session, walking = form.ui.session, form.ui.workspace.walking
    if not form.section("Camera"):
        return
    modes = [Option(False, "orbit", "Drag to turn about the target"), Option(True, "walk", "For interiors")]
    form.choice("mode", "How the mouse and keys move the camera (G).", modes, walking.is_on, walking.switch)
    form.choice(
        "up axis",
        "Z stands up a model that lies on its back (Z).",
        [Option(axis, axis) for axis in edits.UP_AXES],
        edits.up_axis(session),
        partial(edits.choose_up, session),
    )
    width, height = session.settings.size
    camera = session.scene and resting_camera(session.scene, session.settings, width / height)
    for name, setting in PICTURE_SETTINGS.items():
        if name in edits.OWN_CAMERA:
            _picture_setting(form, setting, camera.fov if camera and name == "fov" else None)


def _picture_setting(form: Form, setting: Setting, automatic: Any = None) -> None:
    ui = form.ui

    def put(value: Any) -> None:
        if setting.name == "size":
            ui.areas.request_picture_size(value)  # the picture follows the window, never the reverse
        else:
            ui.session.change(**{setting.attribute: value})

    value = getattr(ui.session.wanted, setting.attribute)
    reset = partial(put, setting.default) if value != setting.default else None
    form.setting(setting, automatic if value is None else value, put, reset, notes=_notes(setting))


def _share(form: Form) -> None:
    ui = form.ui
    if not form.section("Share"):
        return
    form.button("Copy as command", "The command that opens this window again.", ui.workspace.copy_command)
    form.button(
        "Copy render command",
        "The command that saves this picture with no window.",
        lambda: ui.workspace.copy_command(render_command(ui.session.settings, "picture.png")),
    )
    form.button("Save screenshot", "Into the current folder.", partial(edits.take_screenshot, ui.session))
