"""The syntax of Wavefront's OBJ and MTL files; `obj.py` and `mtl.py` give it meaning."""
