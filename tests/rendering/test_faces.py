"""Culling, faces in one plane, and the order of blending, against rays cast in NumPy."""

import numpy as np
import pytest

import viewer
from tests.loaders.gltf_builder import Builder
from viewer.rendering import draws
from viewer.scene.camera import Camera
from viewer.scene.ordering import Sheet, blending_order, planes_of

pytestmark = pytest.mark.driver

RED, GREEN, BLUE, BLACK = (1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 1, 1), (0, 0, 0, 1)
SIDE = 48


def square(half=1.0, z=0.0, cuts=1):
    """Triangles x 3 x 3, facing +z."""
    steps = np.linspace(-half, half, cuts + 1)
    cell = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
    corners = [(steps[i + a], steps[j + b], z) for i in range(cuts) for j in range(cuts) for a, b in cell]
    return np.reshape(corners, (-1, 3, 3))


def reverse(triangles):
    """Facing -z, and split along the other diagonal."""
    return triangles * (-1, 1, 1)


def box(half):
    front = square(half, half)
    return np.concatenate(
        [np.roll(side, k, axis=2) for side in (front, front * (-1, 1, -1)) for k in range(3)]
    )


def write(folder, *parts):
    """Each part is triangles, a colour, an alpha mode and whether it is double-sided."""
    builder = Builder()
    for triangles, color, mode, is_double in parts:
        material = {"pbrMetallicRoughness": {"baseColorFactor": color}, "alphaMode": mode}
        material["doubleSided"] = is_double
        builder.primitive(triangles.reshape(-1, 3))["material"] = builder.add("materials", material)
    return builder.write(folder)


def aimed(eye, target=(0, 0, 0), **options):
    eye, target = (",".join(map(str, point)) for point in (eye, target))
    return {"eye": eye, "target": target, "size": f"{SIDE}x{SIDE}", "view": "unlit", **options}


def colors(picture):
    return {tuple(color) for color in picture.reshape(-1, 4).astype(float).round(3).tolist() if color[3]}


def poses(count):
    """A turn and a place for a model, an eye on its +z side (some at grazing angles), and a lens."""
    random = np.random.default_rng(7)
    for number in range(count):
        turn = np.linalg.qr(random.normal(size=(3, 3)))[0] if number else np.eye(3)
        turn *= np.linalg.det(turn)
        tilt, around = random.uniform(0, 1.5), random.uniform(0, 7)
        eye = np.array([np.sin(tilt) * np.cos(around), np.sin(tilt) * np.sin(around), np.cos(tilt)])
        distance = random.choice([0.1, 1, 4, 60])
        lens = {"ortho": min(distance, 3)} if number % 3 == 2 else {"fov": min(60, 200 / distance)}
        yield turn, random.normal(size=3) * (number % 4) ** 2, eye * distance, lens


@pytest.mark.parametrize("mode", ["OPAQUE", "MASK", "BLEND"])
def test_of_two_faces_back_to_back_the_one_towards_the_camera_wins(tmp_path, mode):
    for turn, place, eye, lens in poses(8):
        front, back = square() @ turn + place, reverse(square(cuts=3)) @ turn + place
        path = write(tmp_path, (front, RED, mode, True), (back, BLUE, mode, True))
        assert colors(viewer.render(path, **aimed(place + eye @ turn, place, **lens))) == {RED}
        assert colors(viewer.render(path, **aimed(place - eye @ turn, place, **lens))) == {BLUE}


@pytest.mark.parametrize("most_parted", [0, 1000])
def test_a_back_face_shows_whole_around_a_smaller_front_face(tmp_path, monkeypatch, most_parted):
    monkeypatch.setattr(draws, "_MOST_PARTED", most_parted)
    for turn, place, eye, lens in poses(8):
        small, large = square(0.3) @ turn + place, reverse(square(cuts=2)) @ turn + place
        options = aimed(place + eye @ turn, place, **lens)
        parts = (small, RED, "OPAQUE", True), (large, BLUE, "OPAQUE", True)
        red, blue = (viewer.render(write(tmp_path, part), **options) for part in parts)
        assert np.array_equal(
            viewer.render(write(tmp_path, *parts), **options), np.where(red[..., 3:], red, blue)
        )


def test_a_card_far_from_the_origin_holds_from_close_by(tmp_path):
    for turn, place, eye, lens in poses(200):
        if np.linalg.norm(place) > 15 and np.linalg.norm(eye) < 2:
            front, back = square(0.3) @ turn + place, reverse(square(cuts=2)) @ turn + place
            path = write(tmp_path, (front, RED, "OPAQUE", True), (back, BLUE, "OPAQUE", True))
            picture = viewer.render(path, **aimed(place + eye @ turn, place, **lens))
            alone = viewer.render(
                write(tmp_path, (front, RED, "OPAQUE", True)), **aimed(place + eye @ turn, place, **lens)
            )
            assert np.array_equal(picture[..., 0], alone[..., 0])


def test_glass_that_is_all_culled_draws_nothing(tmp_path):
    path = write(tmp_path, (square(), RED, "BLEND", False), (square(z=1), BLUE, "BLEND", False))
    assert not viewer.render(path, **aimed((0, 0, -4))).any()


def test_the_inspector_names_the_face_that_wins(tmp_path):
    path = write(tmp_path, (np.concatenate([square(), reverse(square())]), RED, "OPAQUE", True))
    for z, triangles in ((3, {0, 1}), (-3, {2, 3})):
        found = viewer.inspect(path, pixel="20,22", texture="checker", **aimed((1, 0, z)))
        assert found.triangle in triangles


def test_a_translucent_card_shows_its_near_side_over_its_far_side(tmp_path):
    front, back = (square(), (1, 0, 0, 0.5)), (reverse(square(cuts=2)), (0, 0, 1, 0.5))
    path = write(tmp_path, (*front, "BLEND", True), (*back, "BLEND", True))
    assert colors(viewer.render(path, **aimed((2, 1, 3)))) == {(0.5, 0, 0.25, 0.75)}
    assert colors(viewer.render(path, **aimed((2, 1, -3)))) == {(0.25, 0, 0.5, 0.75)}


@pytest.mark.parametrize("faces", ["file", "both", "front"])
@pytest.mark.parametrize("options", [{}, {"filter": "reference:samples=4"}])
def test_a_flat_card_has_two_sides(tmp_path, faces, options):
    path = write(tmp_path, (square(), RED, "OPAQUE", False), (reverse(square()), BLUE, "OPAQUE", False))
    for z, color in ((1, RED), (-1, BLUE)):
        assert colors(viewer.render(path, **aimed((0, 0, z), faces=faces, **options))) == {color}


@pytest.mark.parametrize(
    ("faces", "is_double", "is_culled"),
    [("file", False, True), ("file", True, False), ("both", False, False), ("front", True, True)],
)
def test_an_inside_out_shell_is_an_outline_where_it_is_culled(tmp_path, faces, is_double, is_culled):
    path = write(tmp_path, (box(1), RED, "OPAQUE", False), (box(1.2)[:, ::-1], BLACK, "OPAQUE", is_double))
    options = aimed((3, 2, 5), faces=faces)
    assert colors(viewer.render(path, **options)) == ({RED, BLACK} if is_culled else {BLACK})
    truth = viewer.render(path, filter="reference:samples=4", **options)
    assert tuple(truth[SIDE // 2, SIDE // 2]) == (RED if is_culled else BLACK)


@pytest.mark.filterwarnings("ignore:.*no colour texture")
def test_scores_and_the_wireframe_see_only_the_sides_that_are_drawn(tmp_path):
    path = write(tmp_path, (square(), RED, "OPAQUE", False))
    behind = aimed((0, 0, -4))
    assert not viewer.render(path, wireframe=True, **behind).any()
    assert len(colors(viewer.render(path, wireframe=True, faces="both", **behind))) > 2
    with pytest.raises(viewer.InputError, match="nothing to score"):
        viewer.compare(path, filter="nearest", **behind)
    assert viewer.compare(path, filter="nearest", faces="both", **behind)


@pytest.mark.parametrize("mode", ["MASK", "BLEND"])
def test_a_decal_covers_its_wall_but_not_what_is_just_in_front(tmp_path, mode):
    for turn, place, eye, lens in poses(8):
        decal = square(cuts=3) @ turn + place, RED, mode, False
        wall = square(3) @ turn + place, BLUE, "OPAQUE", False
        options = aimed(place + eye @ turn, place, **lens)
        alone = viewer.render(write(tmp_path, decal), **options)[..., 0]
        assert alone.any()
        assert np.array_equal(viewer.render(write(tmp_path, decal, wall), **options)[..., 0], alone)
        cover = square(3, z=0.002) @ turn + place, GREEN, "OPAQUE", False
        picture = viewer.render(write(tmp_path, decal, wall, cover), **options)
        assert tuple(picture[SIDE // 2, SIDE // 2]) == GREEN


def cast(parts, eye):
    """What the rays of `aimed(eye)` gather, and which of them pass clear of every edge."""
    at = ((np.arange(SIDE) + 0.5) / SIDE * 2 - 1) * np.tan(np.radians(45) / 2)
    rays = np.stack(np.broadcast_arrays(at, -at[:, None], -1.0), axis=-1) @ Camera(eye, (0, 0, 0)).axes()
    corners = np.concatenate([part[0] for part in parts]) - eye
    tints = np.concatenate([np.tile(part[1], (len(part[0]), 1)) for part in parts])
    weights = np.einsum("yxi,tij->tyxj", rays, np.linalg.inv(corners))
    nearness = np.where(weights.min(axis=-1) > 0, weights.sum(axis=-1), 0)
    picture = np.zeros((SIDE, SIDE, 4))
    for layer, near in zip(nearness.argsort(axis=0), np.sort(nearness, axis=0), strict=True):
        alpha = tints[layer, 3:] * (near[..., None] > 0)
        picture += alpha * (np.dstack([tints[layer, :3], np.ones_like(near)]) - picture)
    return picture, (np.abs(weights.min(axis=-1) / weights.sum(axis=-1)) > 2e-3).all(axis=0)


@pytest.mark.parametrize("eye", [(0, 0, 5), (3, 2, 4), (-4, 1.3, 0.5), (0.8, 0.3, 0.9), (1.2, -4, -2)])
@pytest.mark.parametrize("cuts", [1, 15])
def test_glass_within_glass_is_blended_from_back_to_front(tmp_path, eye, cuts):
    shapes = box(1), box(0.3) + 0.55, square(0.4, -0.7, cuts) - (0.5, 0.5, 0)
    parts = [
        (shape, (*color[:3], 0.5), "BLEND", True)
        for shape, color in zip(shapes, (BLUE, RED, GREEN), strict=True)
    ]
    expected, is_clear = cast(parts, eye)
    for listed in (parts, parts[::-1]):
        picture = viewer.render(write(tmp_path, *listed), **aimed(eye, fov=45))
        assert np.abs(picture - expected)[is_clear].max() < 1e-3


def test_interleaved_leaves_take_few_draws_and_stay_nearly_in_order():
    random = np.random.default_rng(1)
    leaves = random.uniform(-1, 1, (3, 4000, 1, 3)) + random.uniform(-0.01, 0.01, (3, 4000, 3, 3))
    orders, runs = blending_order(
        [Sheet(each, planes_of(each), False, False) for each in leaves], Camera((0, 0, 5), (0, 0, 0))
    )
    assert len(runs) < 140
    assert all(sorted(order) == list(range(4000)) for order in orders)
    drawn = [leaves[run.sheet][orders[run.sheet][run.first :][: run.length]] for run in runs]
    depths = np.concatenate(drawn)[..., 2].mean(axis=1)
    assert len(depths) == 12000
    assert (np.maximum.accumulate(depths) - depths).max() < 0.08
