"""Every model and image in the public data is drawn, or refused for a reason listed here."""

import json
import warnings

import numpy as np
import PIL.Image
import pytest

import viewer
from viewer.errors import InputError
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog
from viewer.loaders.obj import load_obj

MODELS = {".obj", ".gltf", ".glb", ".ply", ".stl"}
# Any other file is taken for an image, so that a new kind of sample cannot go untried.
NEITHER = {"", ".bin", ".json", ".md", ".mtl", ".readme", ".rst", ".tsv", ".txt"}
# Pattern: how many files it matches, and what their refusal says.
REFUSED = {
    "pngsuite/png/x*.png": (14, "cannot read this PNG"),
    "tinyobjloader/*-prim.obj": (2, "has no triangles"),
    "tinyobjloader/issue-356-leading-spaces-newmtl.obj": (1, "has no triangles"),
}


@pytest.fixture(scope="module")
def samples(data):
    refused = {path for pattern in REFUSED for path in data.glob(pattern)}
    return sorted(
        p for p in set(data.rglob("*")) - refused if p.is_file() and p.suffix.lower() not in NEITHER
    )


def drawn(source, **options):
    """The picture, and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        picture = viewer.render(source, filter="bilinear", **options)
    assert np.isfinite(picture).all(), (source, options)
    return picture, [str(warning.message) for warning in caught]


def test_every_model_is_drawn(samples):
    models = [path for path in samples if path.suffix.lower() in MODELS]
    assert len(models) > 90
    for path in models:
        picture, _ = drawn(path, size=(48, 48))
        assert picture[..., 3].any(), path
        if not picture[..., :3].any():
            materials = [mesh.material for mesh in load_obj(path, LoadLog()).meshes]
            assert any(each.color[:3] == (0, 0, 0) and not each.specular for each in materials), path


def test_every_image_is_drawn(samples, capfd):
    images = [path for path in samples if path.suffix.lower() not in MODELS]
    assert len(images) > 290
    for path in images:
        picture, notes = drawn("quad", texture=path, view="unlit", ortho=2, size=(64, 64))
        # Two of them are black, with a pattern in alpha alone.
        assert picture[..., 3].any() and (picture[..., :3].any() or np.ptp(picture[..., 3])), path
        expected = "declares" if "pngsuite" in path.parts else "NanInf.exr: replaced"
        assert all(expected in note or "linear format" in note for note in notes), notes
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("pattern", REFUSED)
def test_the_rest_are_refused_by_name(data, pattern):
    count, cause = REFUSED[pattern]
    paths = list(data.glob(pattern))
    assert len(paths) == count
    for path in paths:
        with pytest.raises(InputError, match=f"{path.name}.*{cause}"):
            viewer.render(path, size=(8, 8))


def test_pngsuite_values(data):
    paths = [path for path in (data / "pngsuite/png").glob("*.png") if path.name[0] != "x"]
    assert len(paths) == 161
    for path in paths:
        pixels = load_image(path, LoadLog()).pixels
        opaque, channels = np.iinfo(pixels.dtype).max, pixels.shape[2]
        rgba = np.full((*pixels.shape[:2], 4), opaque)
        rgba[..., :3] = pixels[..., : 1 if channels < 3 else 3]
        if channels in (2, 4):
            rgba[..., 3] = pixels[..., -1]
        values = data / "pngsuite/json" / f"{path.stem}.json"
        if values.exists():
            assert rgba.ravel().tolist() == json.loads(values.read_text()), path.name
        elif path.stem.endswith("0g16"):
            np.testing.assert_array_equal(pixels[..., 0], PIL.Image.open(path), path.name)
        elif path.stem != "tbbn0g04":  # whose colour key Pillow misreads
            high_bytes = rgba >> 8 * (pixels.itemsize - 1)
            np.testing.assert_array_equal(high_bytes, PIL.Image.open(path).convert("RGBA"), path.name)
    assert len(np.unique(load_image(data / "pngsuite/png/basn0g16.png", LoadLog()).pixels)) == 334
    assert load_image(data / "pngsuite/png/tbbn0g04.png", LoadLog()).pixels[0, 0, 1] == 0
