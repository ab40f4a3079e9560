"""Every filter over thousands of seeded random footprints, from none at all to absurd."""

import numpy as np
import pytest

from tests import oracle
from tests.samples import FILTERS, noise, square_on
from viewer.glsl.filters import load_filter

pytestmark = pytest.mark.driver

RANDOM_FOOTPRINTS = """
#include "lib/random.glsl"
vec4 filter_texture(Texture tex, vec2 uv, vec2 unused_dx, vec2 unused_dy) {
    ivec2 pixel = pixel_position();
    vec4 r = random_numbers(pixel + 1000, 0), s = random_numbers(pixel + 2000, 0);
    vec2 a = vec2(cos(7.0 * r.x), sin(7.0 * r.x)) * exp2(36.0 * r.y - 20.0);
    vec2 b = vec2(cos(7.0 * r.z), sin(7.0 * r.z)) * exp2(36.0 * r.w - 20.0);
    if (pixel.y == 0) a = b = vec2(0.0);
    if (pixel.y == 1) b = a;
    if (pixel.y == 2) a = vec2(0.0);
    if (pixel.y == 3) b = vec2(0.0, a.x), a.y = 0.0;
    return inner(tex, (s.xy - 0.5) * exp2(8.0 * s.z), a, b);
}
"""


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize(
    "options", [{"wrap": "repeat"}, {"wrap": "clamp", "level": 0}, {"wrap": "mirror"}], ids=str
)
def test_a_constant_stays_constant_and_noise_stays_finite(tmp_path, name, options):
    path = tmp_path / "wild.glsl"
    path.write_text(load_filter(name).path.read_text().replace("filter_texture", "inner") + RANDOM_FOOTPRINTS)
    spec = str(path) + {"reference": ":samples=2", "stochastic": ":frames=2"}.get(name, "")
    options = options | {"derivatives": "ray"}
    if name == "exact":
        pixels = square_on(tmp_path, np.indices((5, 3)).sum(axis=0) % 2 * 255, 32, spec, **options)
        assert ((pixels >= 0) & (pixels <= 1.001)).all()
        return
    flat = np.full((11, 27, 3), (200, 100, 50))
    # The middle, since the truth's shifted camera sees past the edges.
    pixels = square_on(tmp_path, flat, 32, spec, **options)[:, 1:-1]
    assert np.abs(pixels / pixels[..., 3:] - oracle.texels(flat)[0, 0]).max() < 2e-3
    assert np.abs(pixels[1:-1, :, 3] - 1).max() < 2e-3
    assert np.isfinite(square_on(tmp_path, noise(27, 11), 32, spec, **options)).all()


@pytest.mark.parametrize(
    "sides",
    [
        (8, 8, 8, 7),
        (3, 1, 6, 2),
        (0, 0, 0, 0),
        (1e12, 3e11, -2e11, 1e9),
        (1e-9, 0, 0, 2e-9),
        (0, 5, -5, 0),
        (1, -9, 2, 4),
    ],
)
def test_the_ellipse_agrees_with_an_svd(tmp_path, sides):
    (tmp_path / "axes.glsl").write_text(
        '#include "lib/ellipse.glsl"\n'
        "vec4 filter_texture(Texture tex, vec2 uv, vec2 dx, vec2 dy) {\n"
        f"    vec4 sides = vec4{tuple(map(float, sides))};\n"
        "    Ellipse e = ellipse(sides.xy, sides.zw);\n"
        "    return vec4(e.major, e.minor, 0.5 + 0.5 * e.direction);\n}\n"
    )
    major, minor, *direction = square_on(tmp_path, noise(2, 2), 1, str(tmp_path / "axes.glsl"))[0, 0]
    direction = 2 * np.array(direction) - 1
    axes, lengths, _ = np.linalg.svd(np.reshape(sides, (2, 2)).T)
    assert [major, minor] == pytest.approx(lengths, abs=1e-5 * lengths[0])
    assert np.hypot(*direction) == pytest.approx(1)
    if lengths[0] > 1.01 * lengths[1]:
        assert abs(axes[:, 0] @ direction) == pytest.approx(1, abs=1e-5)
