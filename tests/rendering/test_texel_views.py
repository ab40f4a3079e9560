import numpy as np
import pytest

from tests.samples import noise, quantity, save

FRONT = {"eye": "0,0,5", "target": "0,0,0"}


def model(folder, quads):
    """Each quad is (left, right, material), from y = -1 to 1, and shows its 64 x 16 texture once."""
    lines = ["mtllib a.mtl", "vt 0 0", "vt 1 0", "vt 1 1", "vt 0 1"]
    for left, right, material in quads:
        lines += [f"v {x} {y} 0" for x, y in ((left, -1), (right, -1), (right, 1), (left, 1))]
        lines += [f"usemtl {material}", "f -4/1 -3/2 -2/3 -1/4"]
    images = {"a": "one.png", "b": "one.png", "c": "two.png"}
    for name in set(images.values()):
        save(folder, noise(64, 16)[..., :3], name)
    library = (f"newmtl {m}\nKd 1 1 0.{ord(m)}\nmap_Kd {name}\n" for m, name in images.items())
    (folder / "a.mtl").write_text("".join(library))
    (folder / "a.obj").write_text("\n".join(lines))
    return str(folder / "a.obj")


@pytest.mark.parametrize("derivatives", ["screen", "ray"])
@pytest.mark.parametrize("eye", ["0,0,5", "2,1.5,1"])
@pytest.mark.parametrize(("view", "expected"), [("density", 16), ("stretch", 4)])
def test_a_texels_shape_is_the_same_from_any_camera(device, tmp_path, view, expected, eye, derivatives):
    # 32 texels a unit across, and 8 down.
    options = {"view": view, "eye": eye, "target": "0,0,0", "derivatives": derivatives, "size": "32x32"}
    values, covered = quantity(device, model(tmp_path, [(-1, 1, "a")]), filter="nearest", **options)
    assert covered.sum() > 50
    assert np.allclose(values[covered], expected, rtol=1e-3)


@pytest.mark.parametrize("name", ["trilinear", "hw-trilinear"])
def test_the_finest_level_is_that_of_the_texture_anywhere_in_the_picture(device, tmp_path, name):
    # At 8 pixels a unit, the wide quad has 2.67 texels a pixel, and the narrow ones 10.67.
    source = model(tmp_path, [(-4, -1, "a"), (0, 0.75, "b"), (2, 2.75, "c")])
    values, _ = quantity(device, source, filter=name, view="mip-level-finest", ortho=4, size="64x32", **FRONT)
    assert values[16, [10, 35, 51]].tolist() == [1, 1, 3]
