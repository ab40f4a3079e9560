"""`export`: a filter as one file for an engine. `source/` reads GLSL; `run.py` is the way in."""
