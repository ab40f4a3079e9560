"""What is drawn over the picture. Each overlay is a function of the interface, called once a frame."""

from viewer.window.inspector import dock, marks
from viewer.window.overlays import dividers, help, labels, legends, magnifier, notices, panel
from viewer.window.tour import card, contents
from viewer.window.tour import marks as lesson_marks

# From the back to the front. The panel changes the session, so whatever reads the picture goes before it.
OVERLAYS = (
    dock.draw,
    marks.draw,
    dividers.draw,
    lesson_marks.draw,
    labels.draw,
    legends.draw,
    notices.draw_hint,
    card.draw,
    magnifier.draw,
    contents.draw,
    panel.draw,
    help.draw,
    notices.draw_messages,
)
