import numpy as np
import PIL.Image
import pytest

from viewer.images.color import decode_srgb
from viewer.loaders.log import LoadLog
from viewer.loaders.obj import load_obj
from viewer.loaders.ply import load_ply

SIDE = 12
U, V = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, SIDE)] * 2))
FACES = [(at, at + 1, at + SIDE + 1, at + SIDE) for at in range(SIDE * (SIDE - 1)) if (at + 1) % SIDE]


def scenery(u, v):
    return np.stack([0.3 + 0.4 * u, 0.3 + 0.4 * v, 0.5 + 0.15 * np.sin(9 * u)], axis=-1)


def scan(folder, suffix, colors):
    """A grid with a noisy photograph on it."""
    u, v = np.meshgrid(np.linspace(0, 1, 64), np.linspace(1, 0, 64))
    photo = scenery(u, v) + np.random.default_rng(1).uniform(-0.25, 0.25, (64, 64, 1))
    PIL.Image.fromarray((photo * 255).astype(np.uint8)).save(folder / "photo.png")
    rows = [" ".join(map(str, row)) for row in np.column_stack([U, V, 0 * U, colors + 0 * U[:, None]])]
    if suffix == "obj":
        (folder / "a.mtl").write_text("newmtl m\nmap_Kd photo.png")
        lines = [
            "mtllib a.mtl",
            "usemtl m",
            *(f"v {row}\nvt {u} {v}" for row, u, v in zip(rows, U, V, strict=True)),
        ]
        lines += ["f " + " ".join(f"{i + 1}/{i + 1}" for i in face) for face in FACES]
    else:
        lines = ["ply", "format ascii 1.0", "comment TextureFile photo.png", f"element vertex {len(rows)}"]
        lines += [f"property float {name}" for name in ["x", "y", "z", "red", "green", "blue", "s", "t"]]
        lines += [f"element face {len(FACES)}", "property list uchar int vertex_indices", "end_header"]
        lines += [f"{row} {u} {v}" for row, u, v in zip(rows, U, V, strict=True)]
        lines += ["4 " + " ".join(map(str, face)) for face in FACES]
    path, log = folder / f"a.{suffix}", LoadLog()
    path.write_text("\n".join(lines) + "\n")
    return (load_obj if suffix == "obj" else load_ply)(path, log).meshes[0], log.warnings


@pytest.mark.parametrize("suffix", ["obj", "ply"])
@pytest.mark.parametrize(
    ("colors", "cause"),
    [(np.full(3, 0.75), "one grey"), (scenery(U, V), "a copy"), (decode_srgb(scenery(U, V)), "a copy")],
)
def test_colours_that_only_darken_are_left_out(tmp_path, suffix, colors, cause):
    mesh, (warning,) = scan(tmp_path, suffix, colors)
    assert mesh.colors is None and cause in warning


@pytest.mark.parametrize("suffix", ["obj", "ply"])
@pytest.mark.parametrize(
    "colors", [np.array([1, 0.5, 0.5]), scenery(1 - U, 1 - V), np.outer(1 - U / 2, [1, 1, 1])]
)
def test_a_tint_or_baked_shade_is_kept(tmp_path, suffix, colors):
    mesh, warnings = scan(tmp_path, suffix, colors)
    assert mesh.colors is not None and not warnings


TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
RGB = "#MRGB ffff00000000ff00\n#MRGB FF0000FF\n"


@pytest.mark.parametrize(
    ("text", "painted", "warning"),
    [
        (f"{TRIANGLE}#MRGB block follows\n{RGB}f 1 2 3\n", True, ""),
        (f"{RGB}{TRIANGLE}f 1 2 3\n", True, ""),
        (f"{TRIANGLE * 2}{RGB}{TRIANGLE}f 4 5 6\n", True, "3 #MRGB colours for 9 vertices"),
        (f"{TRIANGLE}{RGB * 2}f 1 2 3\n", False, "6 #MRGB colours for 3 vertices"),
        (f"{TRIANGLE}#MRGB ffff00\nf 1 2 3\n", False, "8 hex digits"),
    ],
)
def test_zbrush_polypaint(tmp_path, text, painted, warning):
    (tmp_path / "a.obj").write_text(text)
    log = LoadLog()
    (mesh,) = load_obj(tmp_path / "a.obj", log).meshes
    if painted:
        assert mesh.colors[mesh.triangles[0], :3] == pytest.approx(np.eye(3))
    else:
        assert mesh.colors is None
    assert [warning in each for each in log.warnings] == [True] * bool(warning)
