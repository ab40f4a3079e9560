"""The tour in the window."""
