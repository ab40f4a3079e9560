"""Scenes to pictures, with OpenGL. Private: the public API is what `viewer` exports."""
