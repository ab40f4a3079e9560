"""`clamp-tile`: no filter takes anything from another tile, and a tile reads as a texture of its own."""

import numpy as np
import pytest

import viewer
from tests.samples import noise, save
from viewer import paths
from viewer.errors import InputError

FILTERS = sorted(path.stem for path in (paths.SHADERS / "filters").glob("*.glsl") if path.stem != "exact")
# From magnified texels underfoot to whole repeats in a pixel at the horizon.
VIEW = {"eye": (0.31, 0.22, 0.13), "target": (1.5, -0.2, -2), "size": (64, 48), "view": "unlit"}


def floor(folder, stored, low=(-40, -40), high=(40, 40), half=40, maps=""):
    folder.mkdir(exist_ok=True)
    (folder / "floor.mtl").write_text(f"newmtl m\nKd 1 1 1\nmap_Kd {save(folder, stored)}\n{maps}")
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    lines = [f"v {half * (2 * x - 1)} 0 {half * (1 - 2 * y)}" for x, y in corners]
    lines += [f"vt {(low, high)[x][0]} {(low, high)[y][1]}" for x, y in corners]
    (folder / "floor.obj").write_text(
        "\n".join(["mtllib floor.mtl", *lines, "usemtl m", "f 1/1 2/2 3/3 4/4"])
    )
    return folder / "floor.obj"


def solid_tiles(width, height, side):
    """Each channel is 0 or 255, and any two tiles that touch differ, so a blend of them is neither."""
    y, x = np.indices((height, width)) // side
    return (255 * np.dstack([x % 2, y % 2, (x == 0) ^ (y == 0)])).astype(np.uint8)


def foreign(model, spec, **options):
    picture = viewer.render(model, filter=spec, **VIEW | options)
    seen = picture[picture[..., 3] > 0.5, :3]
    assert len(np.unique(seen.round(), axis=0)) >= 4
    return np.abs(seen - seen.round()).max()


@pytest.mark.driver
@pytest.mark.parametrize("name", [name for name in FILTERS if name not in ("reference", "stack")])
def test_no_filter_blends_two_tiles_at_any_distance(tmp_path, name):
    # 12 is no power of two, and leaves narrow last tiles on sides that are not powers of two either.
    model = floor(tmp_path, solid_tiles(100, 54, 12))
    spec = "stochastic:frames=3" if name == "stochastic" else name
    assert foreign(model, spec, clamp_tile=12) < 1e-3


@pytest.mark.driver
@pytest.mark.parametrize(
    "spec",
    [
        "footprint:wrap=mirror",
        "hw-aniso:wrap=mirror",
        "hw-aniso:bias=-2",
        "hw-trilinear:bias=2",
        "hw-trilinear:level=9",
        "bicubic:level=2",
        "aniso:wrap=clamp",
        "ewa:max-size=32,mip-kernel=kaiser",
        "footprint:storage=bc1",
        "sat:max-size=32",
    ],
)
def test_nor_under_other_settings(tmp_path, spec):
    model = floor(tmp_path, solid_tiles(128, 128, 32))
    options = {"eye": (0.5, 0.5, 0.5), "target": (0.5, 0, -0.5)} if "wrap=clamp" in spec else {}
    assert foreign(model, spec, clamp_tile=32, **options) < 1e-3


def test_without_it_they_do_blend(tmp_path):
    assert foreign(floor(tmp_path, solid_tiles(100, 54, 12)), "trilinear") > 0.4


@pytest.mark.parametrize("name", ["trilinear", "aniso", "footprint", "bicubic", "reference:samples=4"])
def test_a_tile_reads_as_a_clamped_texture_of_its_own(tmp_path, name):
    stored, view = (
        noise(64, 64)[..., :3],
        VIEW | {"eye": (0.3, 0.5, 1.5), "target": (0, 0, 0), "size": (24, 16)},
    )
    in_atlas = floor(tmp_path / "atlas", stored, (0.25, 0.25), (0.5, 0.5), 1)
    alone = floor(tmp_path / "alone", stored[32:48, 16:32], (0, 0), (1, 1), 1)
    expected = viewer.render(alone, filter=name, wrap="clamp", **view)
    assert viewer.render(in_atlas, filter=name, clamp_tile=16, **view) == pytest.approx(expected, abs=2e-3)


@pytest.mark.driver
@pytest.mark.parametrize("extra", [{}, {"msaa": 4}], ids=["plain", "msaa"])
def test_a_face_keeps_its_tile_where_pixel_centres_fall_outside_it(tmp_path, extra):
    stored = np.zeros((48, 48, 3), np.uint8)
    stored[16:32, 16:32] = 255
    # Rounded as a file would, the corners overhang the tile.
    model = floor(tmp_path, stored, (0.33, 0.33), (0.67, 0.67), 1)
    view = VIEW | {"eye": (0.4, 1.5, 2.5), "target": (0, 0, 0)} | extra
    picture = viewer.render(model, filter="trilinear:clamp-tile=16", **view)
    assert picture[..., 0] == pytest.approx(picture[..., 3], abs=1e-3)


def test_a_smaller_map_shares_the_base_maps_tiles(tmp_path):
    glow = save(tmp_path, solid_tiles(32, 32, 8), "glow.png")
    model = floor(tmp_path, np.zeros((64, 64, 3), np.uint8), maps=f"Pm 1\nPr 1\nKe 1 1 1\nmap_Ke {glow}")
    # Black metal adds a little light of its own at grazing angles.
    assert foreign(model, "aniso", clamp_tile=16, view="shaded") < 0.1


def test_the_sky_is_no_atlas():
    plain, clamped = (
        viewer.render("chrome", filter=f, size=(24, 16)) for f in ("aniso", "aniso:clamp-tile=8")
    )
    assert (plain == clamped).all()


def own_filter(folder, body):
    path = folder / "own.glsl"
    path.write_text(f"vec4 filter_texture(Texture tex, vec2 uv, vec2 dx, vec2 dy) {{\nreturn {body};\n}}")
    return str(path)


def test_a_users_filter_is_kept_in_however_far_it_reaches(tmp_path):
    spec = own_filter(tmp_path, "0.5 * (tap(tex, uv + 0.4, 1.5) + texel(tex, ivec2(-7, 900), 20))")
    assert foreign(floor(tmp_path, solid_tiles(64, 64, 16)), spec, clamp_tile=16) < 1e-3


def test_what_cannot_be_kept_is_refused(tmp_path):
    model = floor(tmp_path, solid_tiles(60, 60, 6))
    for spec, cause in [
        (own_filter(tmp_path, "texture(tex.image, uv)"), r"own.glsl:2: clamp-tile cannot keep `image`"),
        ("trilinear:storage=bc1", "blocks of 4 x 4"),
        ("trilinear:max-size=8", "raise max-size"),
    ]:
        with pytest.raises(InputError, match=cause):
            viewer.render(model, filter=spec, clamp_tile=6, **VIEW)
