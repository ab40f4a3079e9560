"""The changes that keys, the panel and dropped files make to a session."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from viewer.errors import InputError
from viewer.loaders.sources import is_image_file
from viewer.output.snapshots import save_screenshot
from viewer.rendering.layouts import DEFAULT_VERSUS, layout_of, right_spec
from viewer.rendering.panes import resolve_pane, switch_filter
from viewer.settings.kinds import Choice
from viewer.settings.records import LAYOUTS, PANE_SETTINGS, Settings, Spec
from viewer.window.state.session import Session

T = TypeVar("T")
LEFT, RIGHT = 0, 1
UP_AXES = {"Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}
OWN_CAMERA: dict[str, Any] = {
    "eye": None,
    "target": None,
    "up": None,
    "fov": None,
    "ortho": None,
    "time": 0.0,
}


def after(values: Sequence[T], current: T) -> T:
    return values[(values.index(current) + 1) % len(values)] if current in values else values[0]


def short_name(name: str) -> str:
    return Path(name).name


def specs_of(settings: Settings) -> list[Spec]:
    """Left, right, and any more, as the user gave them."""
    return [settings.filter, settings.versus or DEFAULT_VERSUS, *settings.more]


def set_spec(session: Session, index: int, spec: Spec) -> bool:
    if index == LEFT:
        return session.change(filter=spec)
    if index == RIGHT:
        # A change to a hidden pane would look like no change at all.
        layout = session.settings.layout
        return session.change(versus=spec, layout="wipe" if layout == "single" else layout)
    more = list(session.settings.more)
    more[index - 2] = spec
    return session.change(more=tuple(more))


def choose_filter(session: Session, index: int, name: str) -> bool:
    spec = specs_of(session.settings)[index]
    if name == "hardware":
        spec = Spec(name, tuple(option for option in spec.options if option[0] in PANE_SETTINGS))
    else:
        spec = switch_filter(spec, name, session.filters)
    if not set_spec(session, index, spec):
        return False
    side = ("Left", "Right")[index] if index <= RIGHT else f"Pane {index + 1}"
    session.messages.say(f"{side}: {short_name(name)}")
    return True


def step_filter(session: Session, step: int) -> None:
    """Passes quietly over filters that are refused, as `exact` is on all but a checker."""
    names = session.filters.names[::step]
    name = session.settings.filter.name
    for _ in names:
        name = after(names, name)
        with suppress(InputError):
            session.apply(filter=switch_filter(session.settings.filter, name, session.filters))
            session.messages.say(f"Left: {short_name(name)}")
            return


def switch_to_twin(session: Session) -> None:
    """Going back leads to the filter that we came from, since several share one hardware twin."""
    name = session.settings.filter.name
    came_from = session.twin_of.get(name)
    if choose_filter(session, LEFT, came_from or session.filters(name).twin):
        session.twin_of = {} if came_from else {session.settings.filter.name: name}


def swap_panes(session: Session) -> None:
    settings = session.settings
    if session.change(filter=right_spec(settings, session.filters), versus=settings.filter):
        session.messages.say("Swapped the panes")


def next_layout(session: Session) -> None:
    layout = after(LAYOUTS, layout_of(session.settings))
    if session.change(layout=layout):
        session.messages.say(f"Layout: {layout}")


def choose_scene(session: Session, source: str, **also: Any) -> None:
    session.change(source=source, **OWN_CAMERA, **also)
    session.messages.say(f"Scene: {short_name(source)}")


def next_scene(session: Session) -> None:
    choose_scene(session, after(session.catalogue.sources, session.wanted.source))


def choose_texture(session: Session, texture: str | None) -> None:
    session.change(texture=texture)
    session.messages.say(f"Texture: {short_name(texture)}" if texture else "Texture: the scene's own")


def next_texture(session: Session) -> None:
    choose_texture(session, after(session.catalogue.textures, session.wanted.texture))


def set_shared(session: Session, name: str, value: Any) -> bool:
    return session.change(look=replace(session.settings.look, **{PANE_SETTINGS[name].attribute: value}))


def _left_value(session: Session, name: str) -> Any:
    pane = resolve_pane(session.settings.filter, session.settings.look, session.filters)
    return getattr(pane.look, PANE_SETTINGS[name].attribute)


def _set_look(session: Session, name: str, value: Any) -> None:
    """Where the left pane takes it from: its own SPEC, or else the shared look."""
    spec, text = session.settings.filter, PANE_SETTINGS[name].format(value)
    if name in dict(spec.options):
        if session.change(filter=spec.with_option(name, text)):
            session.messages.say(f"Left {name}: {text}")
    elif set_shared(session, name, value):
        session.messages.say(f"{name.capitalize()}: {text}")


def cycle_look(session: Session, name: str) -> None:
    setting = PANE_SETTINGS[name]
    assert isinstance(setting.kind, Choice)
    values = [None, *setting.kind.values] if setting.unset else list(setting.kind.values)
    _set_look(session, name, after(values, _left_value(session, name)))


def nudge_bias(session: Session, by: float) -> None:
    _set_look(session, "bias", PANE_SETTINGS["bias"].parse(round(_left_value(session, "bias") + by, 4)))


def toggle_wireframe(session: Session) -> None:
    if session.change(wireframe=not session.settings.wireframe):
        session.messages.say(f"Wireframe: {'on' if session.settings.wireframe else 'off'}")


def toggle_play(session: Session) -> None:
    session.is_playing = not session.is_playing
    session.messages.say("Playing" if session.is_playing else "Paused")


def reset_camera(session: Session) -> None:
    """To the camera that the command line gave, in its scene; to the scene's own in any other."""
    first = session.first_settings
    given = {name: getattr(first, name) for name in OWN_CAMERA}
    if session.change(**(given if first.source == session.settings.source else OWN_CAMERA)):
        session.messages.say("Camera reset")


def up_axis(session: Session) -> str:
    """The name of the axis that is up, or "other"."""
    own = session.scene and session.scene.camera
    up = session.settings.up or (own.up if own else UP_AXES["Y"])
    return next((name for name, axis in UP_AXES.items() if axis == tuple(up)), "other")


def choose_up(session: Session, axis: str) -> None:
    """A model that was framed for it is framed again; a camera that has been placed stays where it is."""
    own = session.scene and session.scene.camera
    is_usual = UP_AXES[axis] == (own.up if own else UP_AXES["Y"])
    if session.change(up=None if is_usual else UP_AXES[axis]):
        session.messages.say(f"Up: {axis}")


def switch_up(session: Session) -> None:
    choose_up(session, "Y" if up_axis(session) == "Z" else "Z")


def take_screenshot(session: Session) -> None:
    def save() -> None:
        # Keys pressed just before have not been drawn yet; a progressive pane is saved as it stands.
        session.canvas.advance(0)
        session.finish_stills()
        session.messages.say(f"Saved {save_screenshot(session.canvas)}")

    if session.scene:
        session.once_textured(save, "The screenshot will be saved when the textures are ready")


def open_files(session: Session, names: Sequence[str]) -> None:
    """A model becomes the scene, an image its texture, and a filter the left pane."""
    models: list[str] = []
    images: list[str] = []
    for name in names:
        try:
            if not name.lower().endswith(".glsl"):
                (images if is_image_file(Path(name)) else models).append(name)
                continue
            was_known = name in session.filters.own
            if choose_filter(session, LEFT, name) and was_known:
                session.reload_filter(name)
        except InputError as error:
            session.messages.say(str(error), "error")
    before = session.wanted
    if models:
        # A model dropped together with its own materials and images is just that model.
        model = next((name for name in models if not name.lower().endswith((".mtl", ".bin"))), models[0])
        choose_scene(session, model, texture=None)
        if model == before.source:
            session.reload_scene()
    elif images:
        choose_texture(session, images[-1])
        if images[-1] == before.texture:
            session.reload_scene()
