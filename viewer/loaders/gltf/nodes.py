"""The scene's node hierarchy, flattened."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from viewer import limits
from viewer.loaders.gltf.records import Invalid, Record

_IDENTITY = np.eye(4).ravel().tolist()
AT_REST = {"translation": (0, 0, 0), "rotation": (0, 0, 0, 1), "scale": (1, 1, 1)}


class Hierarchy:
    """Every instance of a node, parents first. A node with several parents has several instances."""

    def __init__(self, root: Record) -> None:
        self._root = root
        self.nodes: list[int] = []
        self._parents: list[int] = []
        self._depths: list[int] = []
        self._children: dict[int, list[int]] = {}
        count = len(root.items("nodes"))
        if "scene" in root or root.items("scenes"):
            scene = root.follow("scene", "scenes") if "scene" in root else root.item("scenes", 0)
            self._walk(scene.indices("nodes", "nodes"))
            return
        # A file with no scene is a library of nodes: show them all.
        if count > limits.NODE_INSTANCES:
            raise _too_many()
        children = {child for node in range(count) for child in self._children_of(node)}
        self._walk([node for node in range(count) if node not in children])
        # A node that no root leads to lies on a cycle or hangs from one; walking it finds that cycle.
        self._walk(sorted(children.difference(self.nodes)))

    @cached_property
    def matrices(self) -> np.ndarray:
        """From each instance's space to the world's, for column vectors."""
        distinct, places = np.unique(np.array(self.nodes, np.intp), return_inverse=True)
        world = _local_matrices([self._root.item("nodes", node) for node in distinct.tolist()])[places]
        parents, depths = np.array(self._parents), np.array(self._depths)
        for depth in range(1, max(self._depths, default=0) + 1):
            level = np.flatnonzero(depths == depth)
            world[level] = world[parents[level]] @ world[level]
        return world

    @cached_property
    def hidden_by(self) -> list[int | None]:
        """For each instance, the topmost node that hides it with KHR_node_visibility, if one does."""
        hiding = {node for node in dict.fromkeys(self.nodes) if _hides(self._root.item("nodes", node))}
        found: list[int | None] = []
        for node, parent in zip(self.nodes, self._parents, strict=True):
            above = found[parent] if parent >= 0 else None
            found.append(node if above is None and node in hiding else above)
        return found

    @cached_property
    def instance_of(self) -> dict[int, int]:
        return {node: instance for instance, node in enumerate(self.nodes)}

    def _children_of(self, node: int) -> list[int]:
        if node not in self._children:
            self._children[node] = self._root.item("nodes", node).indices("children", "nodes")
        return self._children[node]

    def _walk(self, roots: list[int]) -> None:
        stack: list[tuple[int, Iterator[int]]] = [(-1, iter(roots))]
        ancestors: dict[int, None] = {}  # an ordered set
        while stack:
            parent, siblings = stack[-1]
            node = next(siblings, None)
            if node is None:
                stack.pop()
                if ancestors:
                    ancestors.popitem()
                continue
            if node in ancestors:
                raise Invalid(f"the nodes form a cycle: nodes[{node}] is its own ancestor")
            if len(ancestors) >= limits.NODE_DEPTH:
                raise Invalid(f"the nodes nest deeper than the limit of {limits.NODE_DEPTH:,}")
            if len(self.nodes) >= limits.NODE_INSTANCES:
                raise _too_many()
            stack.append((len(self.nodes), iter(self._children_of(node))))
            self.nodes.append(node)
            self._parents.append(parent)
            self._depths.append(len(ancestors))
            ancestors[node] = None


def _hides(node: Record) -> bool:
    visibility = node.extension("KHR_node_visibility") if "extensions" in node else None
    return visibility is not None and "visible" in visibility and not visibility.flag("visible")


def _too_many() -> Invalid:
    return Invalid(f"the scene is over the limit of {limits.NODE_INSTANCES:,} node instances")


def _local_matrices(nodes: list[Record]) -> np.ndarray:
    """Translation x rotation x scale, unless the node has a matrix."""
    if not nodes:
        return np.empty((0, 4, 4))
    matrices = compose(
        *(np.array([node.numbers(key, rest) for node in nodes], float) for key, rest in AT_REST.items())
    )
    for matrix, node in zip(matrices, nodes, strict=True):
        # Some exporters write an identity matrix beside the three parts.
        if "matrix" in node and (columns := node.numbers("matrix", _IDENTITY)) != _IDENTITY:
            matrix[:3] = np.reshape(columns, (4, 4)).T[:3]
    return matrices


def compose(translations: np.ndarray, quaternions: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """A matrix for each row, which scales, then turns, then moves."""
    matrices = np.tile(np.eye(4), (len(translations), 1, 1))
    matrices[:, :3, :3] = _rotations(quaternions) * scales[:, None]
    matrices[:, :3, 3] = translations
    return matrices


def _rotations(quaternions: np.ndarray) -> np.ndarray:
    """Rounded quaternions are not quite of length 1, and would shear; one of length 0 does not turn."""
    lengths = np.linalg.norm(quaternions, axis=1, keepdims=True)
    x, y, z, w = (quaternions / np.where(lengths > 0, lengths, 1)).T
    zero = np.zeros_like(x)
    cross = np.array([[zero, -z, y], [z, zero, -x], [-y, x, zero]]).transpose(2, 0, 1)
    return np.eye(3) + 2 * w[:, None, None] * cross + 2 * cross @ cross
