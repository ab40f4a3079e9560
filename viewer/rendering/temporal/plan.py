"""Which shots are rebuilt, and from what frames. This touches no OpenGL."""

from viewer.rendering.draws import Shot
from viewer.rendering.materials import SURFACE_VIEWS


def shows_light(shot: Shot) -> bool:
    """The other views show quantities, and a blend of two of those is true of neither."""
    return shot.pane.look.view in (*SURFACE_VIEWS, "untextured") and not shot.numeric


def has_history(shot: Shot) -> bool:
    return shot.pane.look.taa and shows_light(shot)


def drawn_size(shot: Shot) -> tuple[int, int]:
    width, height = (max(int(side * shot.pane.look.render_scale + 0.5), 1) for side in shot.size)
    return width, height


def is_rebuilt(shot: Shot) -> bool:
    """Whether the picture is anything but the frame that is drawn."""
    return has_history(shot) or drawn_size(shot) != shot.size
