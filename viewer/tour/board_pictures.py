"""A lesson's board, as a picture."""

from PIL import Image

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.sketch import Box
from viewer.rendering.canvas import Canvas
from viewer.tour.boards import board, values_for
from viewer.tour.easel import HALF, WHOLE, Easel
from viewer.tour.lesson import PICTURE_SIZE, Lesson

# Drawn at twice the size at which a page shows it, for sharp type on any screen.
DENSITY = 2


def is_beside(lesson: Lesson) -> bool:
    """Whether the picture leaves room for a diagram, which otherwise goes below."""
    return lesson.has_scene and lesson.settings.size[0] <= 0.65 * PICTURE_SIZE[0]


def board_box(lesson: Lesson) -> Box:
    """In the window, any scene lies beside its board."""
    return HALF if lesson.has_scene else WHOLE


def board_picture(
    lesson: Lesson, scale: float, canvas: Canvas | None = None, probe: Probe | None = None
) -> Image.Image:
    assert lesson.board
    box = board_box(lesson)
    sketch = PillowSketch((max(round(box.width * scale), 1), max(round(box.height * scale), 1)), scale)
    board(lesson.board).draw(Easel(sketch, values_for(lesson.board, lesson.values), canvas, probe), box)
    return sketch.picture()
