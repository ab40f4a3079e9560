"""What every part of the interface draws with."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.painter import load_faces
from viewer.window.gui.redraws import Redraws
from viewer.window.gui.renderer import GuiRenderer
from viewer.window.input.actions import run_shortcut
from viewer.window.input.mouse import Mouse
from viewer.window.state.workspace import Workspace


class Gui:
    """The state to show, the mouse, and ImGui's context with its fonts. Overlays get it as `ui`."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.session, self.areas = workspace.session, workspace.areas
        self.inspector, self.guide = workspace.inspector, workspace.guide
        self.mouse = Mouse(workspace)
        self.redraws = Redraws(workspace)
        self.drafts: dict[str, str] = {}  # the text in fields that are being edited
        self.flipped_folds: set[str] = set()  # those of the panel that are not as they began
        self.places: dict[str, Box] = {}  # where the last frame put each named control

        self._context = imgui.create_context()
        self.io = imgui.get_io()
        self.io.ini_filename = None
        self.io.config_input_text_cursor_blink = False  # it would keep the window from resting
        theme.apply_theme()
        self.faces = load_faces()
        self.renderer = GuiRenderer(self.session.device.ctx)

    @property
    def is_typing(self) -> bool:
        return self.io.want_text_input

    def press(self, key: str, is_repeat: bool = False) -> None:
        """Runs the key's shortcut, unless a text field has the keyboard."""
        if not self.is_typing and run_shortcut(self.workspace, key, is_repeat):
            self.redraws.request()

    def tell_cursor(self) -> None:
        self.io.add_mouse_pos_event(*(self.mouse.cursor or (-imgui.FLT_MAX, -imgui.FLT_MAX)))

    def release(self) -> None:
        self.renderer.release()
        imgui.destroy_context(self._context)
