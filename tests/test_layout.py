"""Imports point down the layers, with no circle."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
# From the top. Names on one line are a layer, and may import each other.
LAYERS = """
    __main__
    __init__ cli
    api
    window.app window
    window.gui
    window.input
    window.state
    tour
    output
    diagrams
    analysis
    jobs
    rendering
    gpu
    glsl
    settings
    loaders
    scene
    images
    errors limits paths
"""
DEPTH = {name: depth for depth, line in enumerate(LAYERS.splitlines()) for name in line.split()}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "viewer").rglob("*.py")
}


def imports_of(path):
    found = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in FILES else node.module for name in names}
    return found


IMPORTS = {module: imports_of(path) for module, path in FILES.items()}
# The package itself holds the version, and imports the rest only when asked.
OWN = {module: (imported & FILES.keys()) - {"viewer"} for module, imported in IMPORTS.items()}


def depth(module):
    parts = module.split(".")[1:] or ["__init__"]
    return DEPTH.get(".".join(parts[:2])) or DEPTH[parts[0]]


def test_imports_point_down():
    assert [(a, b) for a, imported in OWN.items() for b in imported if depth(b) < depth(a)] == []


def test_there_is_no_circle():
    assert set(TopologicalSorter(OWN).static_order()) == set(FILES)


def test_opengl_and_the_window_system_stay_in_their_layers():
    def users(pattern):
        return [module for module, names in IMPORTS.items() if any(re.match(pattern, n) for n in names)]

    assert max(map(depth, users(r"moderngl\b"))) == DEPTH["gpu"]
    assert max(map(depth, users("glfw|slimgui|moderngl_window"))) < DEPTH["window.state"]
