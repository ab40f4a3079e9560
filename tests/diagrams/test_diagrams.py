from dataclasses import replace

import numpy as np
import pytest

from benchmarks.shots import load_shot
from viewer.analysis.inspection.atlas import atlas_corners
from viewer.analysis.inspection.probing import probe_pixel
from viewer.diagrams import atlas
from viewer.diagrams.annotations import GAP, percent
from viewer.diagrams.kernels import draw_kernels
from viewer.diagrams.palette import FOOTPRINT
from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.pyramid import draw_pyramid
from viewer.diagrams.shading import shaded
from viewer.diagrams.sketch import Box
from viewer.diagrams.spectrum import draw_spectra, draw_spectrum
from viewer.diagrams.steps import draw_steps, draw_steps_in_two
from viewer.diagrams.texture_space import TextureView, draw_texture_space, view_of_footprint, view_of_texture
from viewer.diagrams.weights import draw_weights
from viewer.output.figure import inspection_figure

BOX = Box(20, 10, 300, 250)
PICTURE = np.random.default_rng(1).random((90, 160, 4), np.float32)
FLOOR, SKY = (70, 50), (3, 0)


class Reader(PillowSketch):
    """Notes what is written, and where."""

    def __init__(self):
        super().__init__((340, 270))
        self.written = []

    def text(self, at, text, color, style="body"):
        self.written.append((text, Box(*at, self.text_width(text, style), 13)))
        super().text(at, text, color, style)


def drawn(draw, *arguments):
    sketch = Reader()
    draw(sketch, BOX, *arguments)
    return sketch


def words(draw, *arguments):
    return [text for text, _ in drawn(draw, *arguments).written]


@pytest.fixture
def probed(device):
    def probe(spec, pixel=FLOOR, source="floor"):
        texture = "checker" if spec == "exact" else "tiles"
        shot = load_shot({"source": source, "filter": spec, "texture": texture, "size": "160x90"})
        device.show(shot.scene)
        return probe_pixel(device, shot, pixel)

    return probe


def test_zooming_keeps_the_texel_under_the_pointer_and_dragging_carries_it():
    view = TextureView((40.0, -7.0), 3.0)
    texel = view.to_texel(BOX, (50, 60))
    for factor in (0.3, 4, 1e12):
        assert view.zoomed(BOX, (50, 60), factor).to_texel(BOX, (50, 60)) == pytest.approx(texel)
    assert view.panned(9, -4).to_texel(BOX, (59, 56)) == pytest.approx(texel)
    assert view.to_units(BOX, np.array(texel)) == pytest.approx((50, 60))


@pytest.mark.parametrize(
    ("spec", "pixel"),
    [("trilinear", FLOOR), ("bicubic", FLOOR), ("sat", (70, 12)), ("exact", FLOOR), ("ewa", SKY)],
)
def test_every_diagram_stays_inside_the_smallest_box(probed, spec, pixel):
    probe = probed(spec, pixel)
    for draw, *arguments in [
        (draw_texture_space, probe, view_of_footprint(probe, BOX)),
        (draw_texture_space, probe, view_of_texture(probe, BOX), (0, 0)),
        (draw_weights, probe),
        (draw_kernels, probe),
        (draw_pyramid, probe),
        (draw_spectra, probe, 2, [("left", PICTURE), ("right", PICTURE)]),
        (draw_spectrum, PICTURE, "noise", 0.25),
    ]:
        pixels = np.asarray(drawn(draw, *arguments).picture())
        rows, columns = np.nonzero((pixels != pixels[0, 0]).any(axis=-1))
        assert BOX.x - 2 <= columns.min() < columns.max() < BOX.right + 2, draw.__name__
        assert BOX.y - 2 <= rows.min() < rows.max() < BOX.bottom + 2, draw.__name__


def test_each_weight_is_written_on_its_own_texel(probed):
    probe = probed("bilinear-mip")
    (reads,) = probe.reads
    span = probe.texels.sizes[0][0] / probe.texels.sizes[reads.level][0]
    view = view_of_footprint(probe, BOX)
    found = {
        tuple(np.array(view.to_texel(BOX, (box.x + box.width / 2, box.y + 6))) // span): text
        for text, box in drawn(draw_texture_space, probe, view).written
        if text.endswith("%")
    }
    assert len(found) == 4
    assert found == {(x, y): percent(weight) for x, y, weight in zip(*reads[1:4], strict=True)}


def test_zooming_in_shows_a_texels_value_and_any_zoom_can_be_drawn(probed):
    probe = probed("trilinear")
    value = " ".join(f"{part:.2f}" for part in probe.texels.read(0, 5, 9, 1, 1)[0, 0, :3])
    assert {"(5, 9)", value} <= set(words(draw_texture_space, probe, TextureView((5.5, 9.5), 200, 0)))
    for factor in (1e-9, 1e9):
        view = replace(view_of_footprint(probe, BOX), level=99).zoomed(BOX, (30, 30), factor)
        assert "Level 10, 1\u00d71" in words(draw_texture_space, probe, view)


def test_the_levels_read_are_named_with_their_shares(probed):
    probe = probed("trilinear")
    shares = {reads.level: percent(reads.weight.sum()) for reads in probe.reads}
    assert len(shares) == 2
    assert {f"Level {level}: {share}" for level, share in shares.items()} <= set(words(draw_weights, probe))
    pyramid = words(draw_pyramid, probe)
    assert set(shares.values()) <= set(pyramid)
    assert "1.333" in " ".join(pyramid)


def test_a_note_stands_in_for_missing_weights(probed):
    probe = probed("exact")
    assert " ".join(words(draw_weights, probe)).lower() == probe.inspection.note.lower()


def test_negative_weights_have_another_hue_and_none_is_clear():
    below, none, above = shaded(np.array([-0.1, 0, 0.1]), 1.0).astype(int)
    assert below[2] > below[0] and above[0] > above[2] and none[3] == 0


def test_triangles_are_found_and_drawn_where_they_lie(probed, monkeypatch):
    probe = probed("bilinear", (80, 45), "globe")
    mesh, corners = probe.inspection.mesh, atlas_corners(probe, probe.inspection.mesh)
    assert atlas.triangle_under(probe, probe.inspection.texel) == (mesh, probe.inspection.triangle)
    assert atlas.triangle_under(probe, tuple(corners[3000].mean(axis=0))) == (mesh, 3000)
    assert atlas.triangle_under(probe, (-1e5, 0)) is None

    pictures = []
    for most in (0, 10**6):
        monkeypatch.setattr(atlas, "_MOST_LINES", most)
        sketch = drawn(atlas.draw_atlas, probe, np.array(probe.inspection.texel), 3.0)
        pictures.append(np.asarray(sketch.picture().reduce(2))[..., 0].ravel())
    assert np.corrcoef(pictures)[0, 1] > 0.7


def test_steps_wrap_to_the_width_and_give_their_height(probed):
    probe, sketch = probed("trilinear"), Reader()
    height = draw_steps(sketch, BOX, probe)
    assert max(box.right for _, box in sketch.written) <= BOX.right
    assert 0 <= BOX.y + height - max(box.bottom for _, box in sketch.written) < 12
    assert draw_steps(Reader(), BOX._replace(width=900), probe) < height


@pytest.mark.parametrize("pixel", [FLOOR, SKY])
def test_the_slide_shows_the_picture(probed, pixel):
    green = np.broadcast_to(np.float32([0, 1, 0, 1]), PICTURE.shape)
    slide = np.asarray(inspection_figure(probed("aniso", pixel), green))
    assert slide.shape == (1080, 1920, 3)
    assert (slide == (0, 255, 0)).all(axis=-1).mean() > 0.04


def test_two_columns_hold_every_step_in_about_half_the_height(probed):
    probe, one, two = probed("trilinear"), Reader(), Reader()
    tall = draw_steps(one, BOX, probe)
    short = draw_steps_in_two(two, BOX._replace(width=2 * BOX.width + GAP), probe)
    assert short < 0.65 * tall
    # What comes before these was only measured.
    shown = two.written[-len(one.written) :]
    assert [text for text, _ in shown] == [text for text, _ in one.written]
    assert shown[0][1].right < BOX.right < shown[-1][1].x


def test_the_footprint_passes_under_the_texels_values(probed):
    probe = probed("bilinear-mip")
    view = view_of_footprint(probe, BOX).zoomed(BOX, (170, 135), 2.5)
    sketch = drawn(draw_texture_space, probe, view)
    pixels = np.asarray(sketch.picture()).astype(int)
    is_line = np.abs(pixels - 255 * np.array(FOOTPRINT[:3])).max(axis=-1) < 25
    values = [box for text, box in sketch.written if text.count(".") == 3 and min(box[:2]) > 0]
    values = [box for box in values if box.bottom < BOX.bottom - 40]  # clear of the key

    def count(box, margin):
        x, y, width, height = (round(side) for side in box)
        return is_line[y - margin : y + height + margin, x : x + width].sum()

    crossed = [box for box in values if count(box, 4)]
    assert crossed and not any(count(box, -1) for box in crossed)


def test_texels_are_numbered_after_wrapping(probed):
    probe = probed("trilinear")
    view = TextureView((-0.5, -0.5), 100.0, 0)
    width, height = probe.texels.sizes[0]
    names = {text for text in words(draw_texture_space, probe, view) if text.startswith("(")}
    assert {"(0, 0)", f"({width - 1}, {height - 1})"} <= names
    assert not any("-" in name for name in names)


def test_repeats_are_dimmed_only_beside_the_texture_itself(probed):
    probe = probed("trilinear")
    side = probe.texels.sizes[0][0]

    def brightness(repeat):
        """Of the repeat in the middle of the box, and of the next."""
        view = TextureView(((repeat + 0.5) * side, 0.5 * side), 100 / side, 3)
        pixels = np.asarray(drawn(draw_texture_space, probe, view).picture())[115:155, :, :3]
        return pixels[:, 130:210].mean(), pixels[:, 230:310].mean()

    own, beside = brightness(0)
    assert beside < 0.5 * own
    assert brightness(50) == pytest.approx((own, own), rel=0.15)
