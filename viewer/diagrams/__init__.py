"""The inspector's pictures, drawn the same way in the window and into files."""
