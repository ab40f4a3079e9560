"""A shot's meshes, each with its material, and the program that draws it in each pass."""

from dataclasses import dataclass

from viewer.gpu.device import Device
from viewer.gpu.meshes import MeshBuffers
from viewer.gpu.programs import Program
from viewer.rendering.depth import DepthPlan
from viewer.rendering.faces import Sides
from viewer.rendering.materials import PaneMaterial
from viewer.rendering.panes import Pane

_CORNER_VIEWS = ("barycentric", "wireframe")


@dataclass(frozen=True)
class Item:
    """A mesh, ready to draw. `number` is its place in the model."""

    buffers: MeshBuffers
    material: PaneMaterial
    sides: Sides
    number: int

    @property
    def is_layered(self) -> bool:
        return bool(self.sides.front or self.sides.back)

    def buffers_for(self, view: str) -> MeshBuffers:
        return self.buffers.unshared if view in _CORNER_VIEWS else self.buffers


class ItemPrograms:
    """Chooses each program once. `close_ups` holds the numbers of the meshes that are very near."""

    def __init__(
        self,
        device: Device,
        pane: Pane,
        items: list[Item],
        depth: DepthPlan,
        close_ups: set[int],
        is_multisampled: bool,
    ) -> None:
        self._device, self._pane, self._depth, self._close_ups = device, pane, depth, close_ups
        self._is_multisampled = is_multisampled
        # A written depth is the pixel centre's, and cannot be compared with another mesh's at each sample.
        self._all_layered = is_multisampled and any(item.is_layered for item in items)
        self._programs: dict[tuple[int, str], Program] = {}

    def get(self, item: Item, view: str) -> Program:
        if (item.number, view) not in self._programs:
            self._programs[item.number, view] = self._choose(item, view)
        return self._programs[item.number, view]

    def _choose(self, item: Item, view: str) -> Program:
        is_filtered = view not in (*_CORNER_VIEWS, "depth")
        defines = item.material.defines if is_filtered else item.material.vertex_defines
        # A geometry stage changes how depth rounds, so an item that needs one has it in every pass.
        has_geometry = item.number in self._close_ups or item.material.defines.get("CLAMPS_TILES")
        if is_filtered and has_geometry:
            defines = {**defines, "CLOSE_UP": True}
        if self._is_multisampled and (defines["HAS_COLORS"] or defines.get("NUMERIC")):
            defines = {**defines, "MULTISAMPLED": True}
        if self._depth.writes_depth(is_layered=self._all_layered or item.is_layered):
            defines = {**defines, "WRITES_DEPTH": True}
        return self._device.programs.get(
            f"views/{view}.glsl",
            defines,
            self._pane if is_filtered else None,
            vertex="passes/mesh.vert",
            geometry="passes/close-up.geom" if has_geometry else None,
        )
