"""The inspector's pictures, drawn the same way in the window and into files."""

# The inspector's pages of diagrams.
TABS = ("texture", "weights", "pyramid", "spectrum", "steps")
