"""The public glTF test models. What is expected comes from their descriptions and reference pictures."""

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle

pytestmark = pytest.mark.filterwarnings("ignore:.*(box-projected|dropped triangles)")


def shot(model, **options):
    """As sRGB, from 0 to 1, through the file's own samplers."""
    pixels = viewer.render(model, **{"filter": "hw-file", "view": "unlit", **options})
    return oracle.to_srgb(pixels[..., :3].clip(0, 1))


class Front:
    """A square-on picture, at 100 pixels a unit unless told, that is probed in the model's coordinates."""

    def __init__(self, model, width, height, *, y=0, z=9, scale=100):
        size = (round(width * scale), round(height * scale))
        self.pixels = shot(model, eye=(0, y, z), target=(0, y, 0), ortho=height, size=size)
        self.left, self.top, self.scale = -width / 2, y + height / 2, scale

    def box(self, x, y, half):
        row, column = round((self.top - y) * self.scale), round((x - self.left) * self.scale)
        reach = max(round(half * self.scale), 1)
        return self.pixels[row - reach : row + reach, column - reach : column + reach]

    def at(self, x, y):
        return self.box(x, y, 0).mean(axis=(0, 1))


def green(pixels):
    return pixels[..., 1] - pixels[..., [0, 2]].max(axis=-1) > 0.3


def red(pixels):
    return pixels[..., 0] - pixels[..., 1:].max(axis=-1) > 0.3


def likeness(a, b):
    """Correlation, which another renderer's exposure and tint do not change."""
    a, b = (each - each.mean(axis=(0, 1)) for each in (a, b))
    return (a * b).sum() / np.sqrt((a * a).sum() * (b * b).sum())


def picture(path, side):
    return np.asarray(Image.open(path).convert("RGB").resize((side, side), Image.BOX)) / 255


def is_upright_tick(mark):
    """Its point is at the bottom, left of the end of its long stroke, which is at the top right."""
    rows, columns = np.nonzero(mark)
    top, bottom = (columns[rows == row].mean() for row in (rows.min(), rows.max()))
    across = (np.array([bottom, top]) - columns.min()) / np.ptp(columns)
    return 0.15 < across[0] < 0.5 and across[1] > 0.8


@pytest.mark.parametrize("form", ["glTF", "glTF-Embedded"])
def test_texture_coordinates_start_at_the_top_left(data, form):
    folder = data / "khronos/TextureCoordinateTest"
    # This edition of the model faces -z.
    front = Front(folder / form / "TextureCoordinateTest.gltf", 2.4, 2.4, z=-9)
    template = Image.open(folder / "glTF/TextureCoordinateTemplate.png").convert("L").resize((250, 250))
    corners = {(0, 0): (1, 1, 0), (0, 1): (1, 0.35, 0), (1, 0): (0, 0.48, 1), (1, 1): (0, 1, 0)}
    for (row, column), color in corners.items():
        tile = front.box(1.4 * column - 0.7, 0.7 - 1.4 * row, 0.5)
        label = np.asarray(template)[150 * row :, 150 * column :][:100, :100] / 255
        assert np.median(tile, axis=(0, 1)) == pytest.approx(color, abs=0.02)
        assert likeness(tile.max(axis=2), label) > 0.9


@pytest.mark.parametrize("form", ["glTF", "glTF-Binary", "glTF-Embedded"])
def test_every_texture_setting_shows_its_pass_mark(data, form):
    front = Front(next((data / "khronos/TextureSettingsTest" / form).glob("*.gl*")), 11, 12, scale=40)
    for row in range(8):
        mark = front.box(0.45, 2.54 - 1.036 * row, 0.4)
        assert not red(mark).any()
        assert green(mark).all() if row in (2, 3) else is_upright_tick(green(mark)), row


def test_transformed_textures_show_ticks_and_point_at_the_green_marks(data):
    front = Front(data / "khronos/TextureTransformTest/TextureTransformTest.gltf", 3.4, 2.4)
    for x, color in [(-1.1, (0, 1, 0)), (0, (0, 0, 1)), (1.1, (0, 1, 1))]:
        tile = front.box(x, 0.55, 0.45)
        assert np.median(tile, axis=(0, 1)).round().tolist() == list(color)
        white = tile[..., 0] > 0.5
        white[50:, 45:] = False  # the letters
        assert is_upright_tick(white)
    # Each quad's centre, and the place of its "Correct" node.
    for x, mark in [(-1.1, (-1.179, -1.066)), (0, (0.019, -0.569)), (1.1, (1.03, -0.8))]:
        assert green(front.box(*mark, 0.04)).mean() > 0.4
        rows, columns = np.nonzero(front.box(x, -0.55, 0.49).max(axis=2) < 0.2)
        arrow = np.column_stack([x - 0.49 + (columns + 0.5) / 100, -0.06 - (rows + 0.5) / 100])
        along, across = np.linalg.svd(arrow - arrow.mean(axis=0), full_matrices=False)[2]
        assert abs((mark - arrow.mean(axis=0)) @ across) < 0.02
        assert np.abs((mark - arrow) @ along).min() < 0.2


def test_alpha_modes_end_at_their_marks(data):
    front = Front(data / "khronos/AlphaBlendModeTest/AlphaBlendModeTest.glb", 8, 3, y=1)

    def stripes(x, alpha):
        """How strongly the blue stripes show, over the warm marble, where the scale reads `alpha`."""
        line = front.box(x + 0.08, 1.87 - 1.57 * alpha, 0.25)[25]
        return max((line[:, 2] - line[:, 0]).max(), 0)

    full = stripes(-3, 0.95)
    assert full > 0.5 and stripes(-3, 0.05) == pytest.approx(full, rel=0.1)
    fading = [stripes(-1.5, alpha) / full for alpha in (0.05, 0.5, 0.75, 0.98)]
    assert fading[0] < 0.15 and fading[-1] > 0.8 and (np.diff(fading) > 0.1).all()
    for x, cutoff in [(0, 0.25), (1.5, 0.5), (3, 0.75)]:
        assert stripes(x, cutoff - 0.04) < 0.15 * full
        assert stripes(x, cutoff + 0.04) == pytest.approx(full, rel=0.1)
        assert green(front.at(x + 0.56, 1.87 - 1.57 * cutoff))
    for x in (-2.6, -1.1):
        assert is_upright_tick(green(front.box(x, 0.03, 0.12)))
    assert not red(front.pixels).any()


def test_a_two_sided_plane_turns_its_normal_to_the_eye(data):
    model = data / "khronos/TwoSidedPlane/glTF/TwoSidedPlane.gltf"
    wood = picture(model.with_name("TwoSidedPlane_BaseColor.png"), 32).mean(axis=(0, 1))
    colors, normals = [], []
    for side in (1, -1):
        camera = {
            "eye": (0, 3 * side, 0),
            "target": (0, 0, 0),
            "up": (0, 0, -1),
            "ortho": 2,
            "size": (32, 32),
        }
        colors.append(shot(model, **camera))
        normals.append(2 * viewer.render(model, view="normals", **camera)[..., :3] - 1)
    assert colors[0].mean(axis=(0, 1)) == pytest.approx(wood, abs=0.02)
    assert colors[1][:, ::-1] == pytest.approx(colors[0], abs=0.02)
    assert normals[0][..., 1].min() > 0.9
    assert normals[1][:, ::-1] == pytest.approx(-normals[0], abs=0.03)


# The number of each model's reference picture; models that look alike from afar share one.
GENERATED = {
    "Texture_Sampler": [0, 1, 2, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0, 13],
    "Mesh_PrimitivesUV": list(range(9)),
    "Mesh_PrimitiveAttribute": [0, 0, 0],
}


@pytest.mark.parametrize(("group", "number"), [(g, n) for g in GENERATED for n in range(len(GENERATED[g]))])
def test_generated_models_match_their_own_reference_best(data, group, number):
    folder, inside = data / "gltf-asset-generator" / group, np.s_[3:-3, 3:-3]
    camera = {"eye": (0, 0, 1.3), "target": (0, 0, 0), "fov": 45}  # the generator's
    drawn = shot(folder / f"{group}_{number:02}.gltf", size=(200, 200), **camera)
    drawn = drawn.reshape(50, 4, 50, 4, 3).mean(axis=(1, 3))[inside]
    references = {
        each: picture(folder / f"Figures/SampleImages/{group}_{each:02}.png", 50)[inside]
        for each in set(GENERATED[group])
    }
    # The references are lit, so each is brought to our brightness; their shading is the error that is left.
    errors = {n: np.abs(each * drawn.mean() / each.mean() - drawn).mean() for n, each in references.items()}
    own = GENERATED[group][number]
    assert min(errors, key=errors.get) == own and errors[own] < 0.12


@pytest.mark.parametrize(
    ("number", "ortho", "right", "wrong"),
    [
        (5, 0.01, "nearest", "bilinear"),
        (6, 0.01, "bilinear", "nearest"),
        (7, 0.1, "nearest", "bilinear"),
        (8, 0.1, "bilinear", "trilinear"),
        (9, 0.1, "nearest-mip", "nearest-mip-blend"),
        (10, 0.1, "bilinear-mip", "trilinear"),
        (11, 0.1, "nearest-mip-blend", "nearest-mip"),
        (12, 0.1, "trilinear", "bilinear-mip"),
        (13, 0.01, "nearest", "bilinear"),
        (13, 0.1, "nearest", "nearest-mip"),
    ],
)
def test_generated_samplers_filter_as_their_table_says(data, number, ortho, right, wrong):
    model = data / f"gltf-asset-generator/Texture_Sampler/Texture_Sampler_{number:02}.gltf"
    # The edge of a stripe: 16 or 164 texels across 64 pixels.
    camera = {"eye": (0, -0.03, 2), "target": (0, -0.03, 0), "ortho": ortho, "size": (64, 64)}
    drawn = shot(model, **camera)
    assert drawn == pytest.approx(shot(model, filter=f"hw-{right}", **camera), abs=0.004)
    assert np.abs(drawn - shot(model, filter=f"hw-{wrong}", **camera)).max() > 0.03


def test_the_kenney_character_has_its_colours_from_the_external_palette(data):
    pixels = shot(
        data / "kenney/platformer/character.glb",
        eye=(0, 0.5, 9),
        target=(0, 0.5, 0),
        ortho=1.4,
        size=(70, 70),
    )
    r, g, b = np.moveaxis(pixels, 2, 0)
    face, limbs = (r > 0.9) & (b < 0.6), (b > g + 0.25) & (r > g)
    assert face.sum() > 150 and np.nonzero(face)[1].mean() == pytest.approx(34.5, abs=1)
    # Its nodes put the antenna above the face, the feet below, and an arm to either side.
    for axis in (0, 1):
        assert np.nonzero(limbs)[axis].min() < np.nonzero(face)[axis].min() - 4
        assert np.nonzero(limbs)[axis].max() > np.nonzero(face)[axis].max() + 4
