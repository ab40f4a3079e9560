"""Every reader hands its numbers on with all their digits."""

import numpy as np
import pytest

from viewer.loaders.log import LoadLog
from viewer.loaders.obj import load_obj
from viewer.loaders.ply import load_ply
from viewer.loaders.stl import load_stl

# An arrowhead a few centimetres wide, which a fan from its first corner would fill wrongly.
SHAPE = np.array([(0, 0, 0), (0.02, 0.01, 0), (0.04, 0, 0), (0.02, 0.04, 0)])
FAR = np.array([500_000, 4_600_000, 120])
UVS = SHAPE[:, :2] + 100_000


def words(values):
    return " ".join(f"{value:.3f}" for value in np.ravel(values))


def obj(path):
    lines = [f"v {words(point)}\nvt {words(uv)}\n" for point, uv in zip(SHAPE + FAR, UVS, strict=True)]
    path.write_text("".join(lines) + "f 1/1 2/2 3/3 4/4\n")
    return load_obj


def ply_header(form, kind, vertex, face=""):
    properties = "".join(f"property {kind} {name}\n" for name in vertex)
    faces = f"element face 1\nproperty list uchar uchar vertex_indices\n{face}"
    return f"ply\nformat {form} 1.0\nelement vertex 4\n{properties}{faces}end_header\n"


def text_ply(path):
    rows = "".join(f"{words(row)}\n" for row in np.hstack([SHAPE + FAR, UVS]))
    path.write_text(ply_header("ascii", "float", "xyzst") + rows + "4 0 1 2 3\n")
    return load_ply


def binary_ply(path):
    header = ply_header("binary_little_endian", "double", "xyz", "property list uchar double texcoord\n")
    path.write_bytes(header.encode() + (SHAPE + FAR).tobytes() + bytes([4, 0, 1, 2, 3, 8]) + UVS.tobytes())
    return load_ply


def stl(path):
    loops = ("".join(f"vertex {words(SHAPE[i] + FAR)}\n" for i in face) for face in ((0, 1, 3), (1, 2, 3)))
    facets = "".join(f"facet normal 0 0 1\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    path.write_text(f"solid\n{facets}endsolid\n")
    return load_stl


@pytest.mark.parametrize("write", [obj, text_ply, binary_ply, stl])
def test_a_small_shape_far_away_keeps_its_form(tmp_path, write):
    log = LoadLog()
    model = write(tmp_path / "a")(tmp_path / "a", log)
    (mesh,) = model.meshes
    points = mesh.positions + model.origin - FAR
    assert np.linalg.norm(points[:, None] - SHAPE, axis=2).min(axis=0).max() < 1e-6
    a, b, c = points[mesh.triangles.T]
    assert np.cross(b - a, c - a)[:, 2] == pytest.approx([0.0006, 0.0006], rel=1e-3)
    assert np.abs(mesh.normals - (0, 0, 1)).max() < 1e-6 and not log.warnings
    if write is not stl:
        assert np.ptp(mesh.uvs[0], axis=0) == pytest.approx([0.04, 0.04], abs=1e-6)
