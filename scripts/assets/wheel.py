"""A wagon wheel about the z axis. But for its mark, it looks the same after a twelfth of a turn."""

from .mesh import Mesh, Part, join, lathe, placed
from .shapes import X, Z, rounded, turned

SPOKES = 12


def _disc(profile: list[tuple[float, float]], columns: int) -> Mesh:
    """(radius, z) points, from the back round the outside to the front."""
    return turned(lathe(profile, columns), X, 90)


def _ring(inner: float, outer: float, half_depth: float) -> Mesh:
    back, front, bevel = -half_depth, half_depth, 0.012
    corners = [(outer, back), (outer, front - bevel), (outer - bevel, front), (inner + bevel, front)]
    corners += [(inner, front - bevel), (inner, back), (outer, back)]
    return _disc([corner for corner in corners for _ in range(2)][1:-1], 6 * SPOKES)


def _around(mesh: Mesh) -> Mesh:
    return join([turned(mesh, Z, 360 / SPOKES * index) for index in range(SPOKES)])


def wheel() -> list[Part]:
    turning = [(0.04, 0.15), (0.04, 0.25), (0.028, 0.28), (0.046, 0.31), (0.03, 0.34), (0.046, 0.44)]
    spoke = lathe([*turning, (0.036, 0.62), (0.026, 0.77), (0.04, 0.8), (0.03, 0.85)], 10)
    dome = _disc([(1, 0), (0.85, 0.4), (0.5, 0.7), (0, 0.8)], 2 * SPOKES)
    stud = _disc([(1, 0), (0.7, 0.6), (0, 0.8)], 8)
    hub = _disc([(0, -0.1), (0.2, -0.06), (0.21, 0.04), (0.19, 0.08), (0.16, 0.09), (0, 0.09)], 3 * SPOKES)
    studs = [placed(stud, (0, 0.89, 0.05), 0.016), placed(stud, (0, 0.15, 0.09), 0.014)]
    brass = [placed(dome, (0, 0, 0.09), 0.105), *map(_around, studs)]
    # Between two spokes, so that it hides none of them.
    mark = turned(placed(dome, (0, 0.89, 0.05), 0.054), Z, -180 / SPOKES)
    parts = [
        ("spokes", _around(spoke), (0.95, 0.72, 0.36)),
        ("paint", join([_ring(0.825, 0.955, 0.05), hub]), (0.02, 0.24, 0.32)),
        ("tyre", _ring(0.955, 1, 0.06), (0.6, 0.63, 0.68)),
        ("brass", join(brass), (0.9, 0.58, 0.14)),
        ("mark", mark, (1.0, 0.04, 0.02)),
    ]
    return [Part(rounded(mesh), color=color, roughness=0.5, name=name) for name, mesh, color in parts]
