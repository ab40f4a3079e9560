"""Small scenes and textures whose pictures can be worked out."""

import numpy as np
from PIL import Image

import viewer
from tests.oracle import PlaneView
from viewer.glsl.filters import builtin_filters

WRAPS = ("repeat", "mirror", "clamp", "border")
TILTED = PlaneView(eye=(0.4, 1.1, 2.3), target=(0.3, 0, 0.2), up=(0.45, 1, 0.1))
FILTERS = list(builtin_filters())


def noise(width, height, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8)


def save(folder, stored, name="texture.png"):
    Image.fromarray(np.asarray(stored, np.uint8)).save(folder / name)
    return folder / name


def write_plane(folder, view, stored):
    """The plane that `view` looks at, as an OBJ."""
    save(folder, stored)
    corners = np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)]) * view.reach
    lines = [f"v {x} 0 {z}\nvt {x * view.scale} {1 - z * view.scale}" for x, z in corners]
    (folder / "plane.mtl").write_text("newmtl plane\nKd 1 1 1\nmap_Kd texture.png\n")
    (folder / "plane.obj").write_text(
        "\n".join(["mtllib plane.mtl", *lines, "usemtl plane", "f 1/1 2/2 3/3 4/4"])
    )
    return folder / "plane.obj"


def square_on(folder, stored, size, spec, **options):
    """The texture filling a square picture of this size."""
    options = {"view": "unlit", "ortho": 2, "size": (size, size), **options}
    return viewer.render("quad", texture=save(folder, stored), filter=spec, **options)


def quantity(device, source, **options):
    """The numbers behind a view that has a legend, and where the scene covers the picture."""
    from viewer.loaders.log import LoadLog
    from viewer.rendering.draws import Shot
    from viewer.rendering.layouts import arrange
    from viewer.rendering.pane_images import render_shot
    from viewer.rendering.scenes import load_scene
    from viewer.settings.cameras import camera_for
    from viewer.settings.options import apply_options
    from viewer.settings.records import Settings

    settings = apply_options(Settings(), {"source": source, **options})
    scene = load_scene(settings, LoadLog())
    device.show(scene)
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    pixels = render_shot(device, Shot(scene, arrange(settings)[0].pane, camera, settings.size, numeric=True))
    return pixels[..., 0], pixels[..., 3] > 0
