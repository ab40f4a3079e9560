"""A front end for GLSL 3.30 that edits tokens in place, so that layout and comments survive."""
