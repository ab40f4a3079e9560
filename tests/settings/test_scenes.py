import pytest

from tests.samples import noise, save
from viewer.loaders.log import LoadLog
from viewer.rendering.scenes import load_scene
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

POINTS = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
MAPPED, BARE = "f 1/1 2/1 3/1\n", "f 1 2 3\n"
WOOD, PAINT = "usemtl wood\n", "usemtl paint\n"


@pytest.mark.parametrize(
    ("faces", "option", "warning"),
    [
        (PAINT + BARE, None, "a.obj: has no texture coordinates"),
        (WOOD + MAPPED + PAINT + BARE, None, None),
        (WOOD + MAPPED + PAINT + BARE, "texture", None),
        (WOOD + MAPPED + PAINT + BARE, "normal_map", "some textured faces"),
        (WOOD + MAPPED + BARE, None, "some textured faces"),
        (PAINT + MAPPED + BARE, None, None),
        (PAINT + MAPPED + BARE, "environment", None),
        (PAINT + MAPPED + BARE, "texture", "some textured faces"),
    ],
)
def test_missing_uvs_are_reported_only_when_they_matter(tmp_path, faces, option, warning):
    image = save(tmp_path, noise(4, 4))
    (tmp_path / "a.mtl").write_text(f"newmtl wood\nmap_Kd {image.name}\nnewmtl paint\nKd 1 0 0\n")
    (tmp_path / "a.obj").write_text(POINTS + faces)
    options = {"source": tmp_path / "a.obj"} | ({option: image} if option else {})
    log = LoadLog()
    load_scene(apply_options(Settings(), options), log)
    assert [warning in text for text in log.warnings] == ([True] if warning else [])
