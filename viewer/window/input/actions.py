"""The one table behind key dispatch, the help overlay and the key list in the docs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

from viewer.glsl.filters import builtin_filters
from viewer.window.state import edits
from viewer.window.state.lesson_saving import save_view
from viewer.window.state.workspace import Workspace

Run = Callable[[Workspace], object]
_DIGITS = {
    "1": "nearest",
    "2": "bilinear",
    "3": "bicubic",
    "4": "bilinear-mip",
    "5": "trilinear",
    "6": "aniso",
    "7": "ewa",
    "8": "sat",
    "9": "footprint",
    "0": "reference",
}

_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}
# In the tour. Some clickers send these.
_PAGE_TURNERS = {"Left": "PageUp", "Right": "PageDown"}
_IN_CONTENTS: dict[str, Run] = {
    "Up": lambda workspace: workspace.guide.mark(-1),
    "Down": lambda workspace: workspace.guide.mark(1),
    "Left": lambda workspace: workspace.guide.mark_chapter(-1),
    "Right": lambda workspace: workspace.guide.mark_chapter(1),
    "Enter": lambda workspace: workspace.choose_lesson(workspace.guide.marked),
}


@dataclass(frozen=True)
class Action:
    """One row of the help. A mouse gesture has a `shown` and no keys."""

    help: str
    keys: dict[str, Run]
    shown: tuple[str, ...] = ()  # in place of the keys, where they are too many to list
    repeats: bool = False  # while the key is held
    needs_scene: bool = True  # and so does nothing behind a board

    @property
    def caps(self) -> tuple[str, ...]:
        return self.shown or tuple(self.keys)


def _edit(change: Callable[..., object], *arguments: object) -> Run:
    return lambda workspace: change(workspace.session, *arguments)


def _nudges(prefix: str, step: int) -> dict[str, Run]:
    def nudge(right: int, down: int) -> Run:
        return lambda workspace: workspace.inspector.nudge(step * right, step * down)

    return {prefix + key: nudge(*way) for key, way in _ARROWS.items()}


def _anywhere(*rows: Action) -> tuple[Action, ...]:
    return tuple(replace(row, needs_scene=False) for row in rows)


@cache
def actions() -> dict[str, tuple[Action, ...]]:
    """By the help's headings."""
    digits = {digit: name for digit, name in _DIGITS.items() if name in builtin_filters()}
    span = f"{next(iter(digits))}-{next(reversed(digits))}"
    choose = partial(_edit, edits.choose_filter)
    return {
        "Filters": (
            Action(
                "Left pane: " + ", ".join(f"{digit}\u00a0{name}" for digit, name in digits.items()),
                {digit: choose(edits.LEFT, name) for digit, name in digits.items()},
                (span,),
            ),
            Action(
                "The same, for the right pane",
                {f"Shift+{digit}": choose(edits.RIGHT, name) for digit, name in digits.items()},
                (f"Shift+{span}",),
            ),
            Action(
                "Next, previous filter",
                {"F": _edit(edits.step_filter, 1), "Shift+F": _edit(edits.step_filter, -1)},
            ),
            Action("Shader filter or its hardware twin", {"H": _edit(edits.switch_to_twin)}),
            Action("Swap the panes", {"X": _edit(edits.swap_panes)}),
        ),
        "Picture": (
            Action("Next layout", {"C": _edit(edits.next_layout)}),
            Action("Next view", {"V": _edit(edits.cycle_look, "view")}),
            Action("Next scene", {"N": _edit(edits.next_scene)}),
            Action("Next texture", {"T": _edit(edits.next_texture)}),
            Action("Next wrap mode", {"W": _edit(edits.cycle_look, "wrap")}),
            Action("Affine or perspective", {"P": _edit(edits.cycle_look, "interpolation")}),
            Action(
                "Mip bias down, up",
                {"[": _edit(edits.nudge_bias, -0.25), "]": _edit(edits.nudge_bias, 0.25)},
                repeats=True,
            ),
            Action("Wireframe", {"E": _edit(edits.toggle_wireframe)}),
        ),
        "Inspector": (
            Action("Inspector and texture space", {"I": lambda workspace: workspace.toggle_inspector()}),
            Action(
                "Audit; then next, previous finding",
                {
                    "A": lambda workspace: workspace.step_finding(1),
                    "Shift+A": lambda workspace: workspace.step_finding(-1),
                },
            ),
            Action(
                "Next, previous map",
                {
                    "O": lambda workspace: workspace.inspector.step_map(1),
                    "Shift+O": lambda workspace: workspace.inspector.step_map(-1),
                },
            ),
            Action("Pin a pixel", {}, ("Click",)),
            Action(
                "Nudge it; with Shift, by 10. In the tour, hold Ctrl",
                _nudges("", 1) | _nudges("Ctrl+", 1) | _nudges("Shift+", 10),
                ("Arrows",),
                True,
            ),
        ),
        "Camera": (
            Action("Orbit, or move the wipe", {}, ("Drag",)),
            Action("Pan; also middle or Shift drag", {}, ("Right drag",)),
            Action("Zoom towards the pointer", {}, ("Wheel",)),
            Action("Focus on a surface", {}, ("Double-click",)),
            Action("Walk, with W A S D and Q E", {"G": lambda workspace: workspace.toggle_walking()}),
            Action("Z or Y is up", {"Z": _edit(edits.switch_up)}),
            Action("Play or pause", {"Space": _edit(edits.toggle_play)}),
            Action("Reset the camera", {"R": _edit(edits.reset_camera)}),
        ),
        "Tour": _anywhere(
            Action(
                "Previous, next lesson; Left and Right too",
                {
                    "PageUp": lambda workspace: workspace.guide.step(-1),
                    "PageDown": lambda workspace: workspace.guide.step(1),
                },
                ("PgUp", "PgDn"),
            ),
            Action(
                "First, last lesson",
                {
                    "Home": lambda workspace: workspace.guide.step_to_end(-1),
                    "End": lambda workspace: workspace.guide.step_to_end(1),
                },
            ),
            Action(
                "Next, previous variant",
                {
                    "B": lambda workspace: workspace.guide.step_variant(1),
                    "Shift+B": lambda workspace: workspace.guide.step_variant(-1),
                },
            ),
            Action("Reveal or hide the answer", {"Enter": lambda workspace: workspace.guide.reveal()}),
            Action("List the lessons", {"L": lambda workspace: workspace.toggle("contents")}),
            Action("Fold the lesson's card", {"K": lambda workspace: workspace.guide.fold()}),
        ),
        "Window": (
            Action("Pixel magnifier", {"M": lambda workspace: workspace.toggle_magnifier()}),
            Action("Screenshot into the current folder", {"S": _edit(edits.take_screenshot)}),
            Action("Save the view as a lesson", {"Ctrl+S": save_view}),
            Action("Copy as command", {"Ctrl+C": lambda workspace: workspace.copy_command()}),
            Action("Open a model, image or .glsl filter", {}, ("Drop a file",)),
            Action("Panel", {"Tab": lambda workspace: workspace.toggle("panel")}),
            *_anywhere(
                Action("Full screen", {"F11": lambda workspace: workspace.display.toggle_fullscreen()}),
                Action(
                    "Larger, smaller, usual interface",
                    {
                        "Ctrl++": lambda workspace: workspace.display.enlarge(),
                        "Ctrl+-": lambda workspace: workspace.display.shrink(),
                        "Ctrl+0": lambda workspace: workspace.display.set_ui_scale(1),
                    },
                    ("Ctrl + - 0",),
                ),
                Action("Help", dict.fromkeys(("?", "F1"), lambda workspace: workspace.toggle("help"))),
                Action(
                    "Quit; Esc first closes what is open, and after a tour never quits",
                    {"Q": lambda workspace: workspace.quit(), "Esc": lambda workspace: workspace.back()},
                ),
            ),
        ),
    }


def action_for(key: str) -> Action | None:
    return next((action for group in actions().values() for action in group if key in action.keys), None)


def run_shortcut(workspace: Workspace, key: str, is_repeat: bool = False) -> bool:
    """`key` as the table spells it. Tells whether it did anything."""
    if "contents" in workspace.overlays and key in _IN_CONTENTS:
        _IN_CONTENTS[key](workspace)
        return True
    if workspace.guide.lesson:
        key = _PAGE_TURNERS.get(key, key)
    action = action_for(key)
    if action is None or (is_repeat and not action.repeats):
        return False
    if action.needs_scene and workspace.guide.hides_scene:
        workspace.session.messages.say("That key needs a scene, and this lesson is a diagram")
        return True
    with workspace.session.messages.reporting():
        action.keys[key](workspace)
    return True


def key_table() -> str:
    """In Markdown, for the docs."""
    rows = ["| Key | Action |", "|---|---|"]
    for group in actions().values():
        for action in group:
            caps = ", ".join(f"`{cap}`" if action.keys else cap for cap in action.caps)
            rows.append(f"| {caps} | {action.help} |".replace("\u00a0", " "))
    return "\n".join(rows) + "\n"
