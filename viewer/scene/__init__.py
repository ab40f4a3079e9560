"""Scenes as plain NumPy data, and image maths. Private: the public API is what `viewer` exports."""
