import numpy as np
import pytest

from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.normals import is_normal_map, normal_encoding

X, Y = np.meshgrid(*[np.linspace(-0.6, 0.6, 16)] * 2)
DOME = np.dstack([X, Y, np.sqrt(1 - X**2 - Y**2)])
PLANES = dict(zip("xyz01", [*(DOME / 2 + 0.5).transpose(2, 0, 1), 0 * X, 0 * X + 1], strict=True))


def assert_is_dome(image):
    assert is_normal_map(image, declared=False)
    texels = next(mip_chain(image, Recipe(False, "ignored", normals=normal_encoding(image)))).whole()
    np.testing.assert_allclose(2 * texels - 1, np.dstack([DOME, PLANES["1"]]), atol=0.02)


@pytest.mark.parametrize(
    "layout", ["xyz", "xyzx", "xy0", "xy1", "xy01", "1y0x", "1y1x", "0y0x", "yyyx", "xxxy", "xy"]
)
@pytest.mark.parametrize(("dtype", "top"), [("u1", 255), ("f4", 1)])
def test_packed_layouts(layout, dtype, top):
    assert_is_dome(Image("a", (np.dstack([PLANES[each] for each in layout]) * top).astype(dtype)))


@pytest.mark.parametrize("blue", [0, 1])
def test_signed_floats(blue):
    assert_is_dome(Image("a", (DOME * (1, 1, blue)).astype("f4")))


def test_signed_vectors_with_no_negative_part():
    assert normal_encoding(Image("a", np.full((2, 2, 3), (0.6, 0, 0.8), "f4"))).signed
    assert not normal_encoding(Image("a", np.full((2, 2, 3), (0.8, 0.5, 0.9), "f4"))).signed


def test_heights_and_photographs_are_not_normals():
    for layout in ("x", "xxx", "xxx1", "xxxx", "x1"):
        assert not is_normal_map(
            Image("a", np.dstack([PLANES[c] for c in layout]).astype("f4")), declared=True
        )
    noise = np.random.default_rng(0).integers(0, 20, (16, 16, 3))
    for color in ((120, 118, 115), (100, 60, 0)):
        assert not is_normal_map(Image("a", (noise + color).astype("u1")), declared=False)
