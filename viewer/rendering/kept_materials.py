"""A pane's materials, kept from frame to frame: working them out again would be half of Python's share."""

from collections.abc import Hashable, Mapping
from weakref import WeakKeyDictionary

from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.rendering.materials import PaneMaterial
from viewer.rendering.panes import Pane
from viewer.scene.material import Material
from viewer.scene.model import Mesh
from viewer.scene.scene import Scene

# A slider makes a new pane in each frame.
_MOST_PANES, _MOST_MATERIALS = 16, 8192

_Materials = dict[tuple[Mesh, Material], PaneMaterial]
_kept: "WeakKeyDictionary[Scene, dict[Hashable, _Materials]]" = WeakKeyDictionary()


def pane_materials(
    textures: Textures,
    scene: Scene,
    pane: Pane,
    shown: Mapping[Material, Material],
    environment: Image | None,
    numeric: bool,
) -> list[PaneMaterial]:
    """One for each mesh. `shown` gives what to draw for each of the scene's own materials."""
    panes, key = _kept.setdefault(scene, {}), (textures, pane, environment, numeric)
    before, now, materials = panes.pop(key, {}), {}, []
    for mesh in scene.model.meshes:
        material = shown[mesh.material]
        bound = before.get((mesh, material))
        if not (bound and bound.renew()):
            bound = PaneMaterial(textures, pane, material, mesh, environment, numeric)
        now[mesh, material] = bound
        materials.append(bound)
    panes[key] = now
    if len(panes) > _MOST_PANES or (len(panes) > 2 and len(panes) * len(now) > _MOST_MATERIALS):
        del panes[next(iter(panes))]
    return materials
