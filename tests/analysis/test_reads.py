"""`reads` counts every map that the view reads."""

import pytest
from PIL import Image

from tests.samples import quantity
from viewer.analysis.costs import mean_reads
from viewer.analysis.request import read_request
from viewer.jobs import staged
from viewer.rendering.draws import Shot
from viewer.rendering.readback.surfaces import read_surfaces
from viewer.settings.cameras import camera_for

pytestmark = pytest.mark.driver


def middle_reads(source, spec, **options):
    request = read_request({"source": source, "filter": spec, "size": "16x16", **options})
    with staged(request.settings, lambda _: None, None) as (device, scene):
        shot = Shot(scene, request.panes[0], camera_for(scene, request.settings, 1), (16, 16))
        middle = read_surfaces(device, shot).hit
        middle[:8] = middle[9:] = middle[:, :8] = middle[:, 9:] = False
        return mean_reads(device, shot, middle)


@pytest.fixture
def quad(tmp_path):
    """A square whose material has these maps."""

    def written(*maps):

        for name in maps:
            Image.new("RGB", (8, 8), (128, 128, 250)).save(tmp_path / f"{name}.png")
        (tmp_path / "a.mtl").write_text("\n".join(["newmtl a", *(f"{name} {name}.png" for name in maps)]))
        corners = [f"v {x} {y} 0\nvt {x} {y}" for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        (tmp_path / "a.obj").write_text("\n".join(["mtllib a.mtl\nusemtl a", *corners, "f 1/1 2/2 3/3 4/4"]))
        return tmp_path / "a.obj"

    return written


@pytest.mark.parametrize(
    ("maps", "view", "spec", "expected"),
    [
        (["norm"], "shaded", "bilinear", 4),
        (["map_Kd", "norm", "map_Pr", "map_Ke"], "shaded", "bilinear", 16),
        (["map_Kd", "norm", "map_Pr", "map_Ke"], "shaded", "bilinear:normal-mapping=off,ssaa=2", 48),
        (["map_Kd", "norm", "map_Pr", "map_Ke"], "unlit", "bilinear", 4),
        (["map_Kd", "map_d"], "unlit", "nearest:alpha-mode=mask,alpha-cutoff=0.9", 2),
        (["map_Kd", "map_d"], "unlit", "nearest:alpha-mode=blend", 2),
        (["map_Kd", "norm"], "shaded", "reference:samples=5", 40),
    ],
)
def test_each_map_that_is_read_counts(quad, maps, view, spec, expected):
    assert middle_reads(quad(*maps), spec, view=view) == pytest.approx(expected)


def test_the_environment_counts(quad):
    source = quad("map_Kd")
    lit = middle_reads(source, "nearest", view="shaded", environment=source.with_name("map_Kd.png"))
    # The colour, two blurred layers for the reflection, and the widest for the diffuse light.
    assert lit == 1 + 8 + 4


def test_the_reads_view_shows_the_shaded_count(device, quad):
    count, covered = quantity(device, quad("norm", "map_Pr"), filter="bilinear", view="reads", size="16x16")
    assert set(count[covered]) == {8}
