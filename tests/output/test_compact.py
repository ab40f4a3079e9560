import io

import numpy as np
import pytest
from PIL import Image, ImageSequence

from viewer.output.compact import compact


def _rings(phase=0.0):
    """Coloured moire, in which every pixel's hue differs from its neighbour's."""
    y, x = np.mgrid[:128, :192]
    angle = ((x * x + y * y) / 40 + phase)[..., None] * [1, 1.1, 1.2]
    return np.uint8(128 + 120 * np.sin(angle))


def _round_trip(frames):
    data, suffix = compact([Image.fromarray(each) for each in frames], "texelscope tour x", 0.3)
    assert b"texelscope tour x" in data
    found = [
        np.asarray(each.convert("RGB"), float)
        for each in ImageSequence.Iterator(Image.open(io.BytesIO(data)))
    ]
    return np.array(found), len(data), suffix


def test_a_simple_picture_keeps_every_pixel():
    checker = np.uint8(np.indices((64, 64, 3)).sum(0) % 2 * 255)
    found, _, suffix = _round_trip([checker])
    assert suffix == ".webp" and np.array_equal(found[0], checker)


@pytest.mark.parametrize("count", [1, 3])
def test_coloured_aliasing_survives_in_fewer_bytes(count):
    frames = np.array([_rings(phase) for phase in range(count)])
    found, size, _ = _round_trip(frames)
    assert size < 0.5 * frames.size
    assert np.sqrt(np.mean((found - frames) ** 2)) <= 5
    for axis in (1, 2):
        assert np.diff(found, axis=axis).std() == pytest.approx(
            np.diff(frames * 1.0, axis=axis).std(), rel=0.02
        )


def test_noise_of_few_shades_takes_a_palette():
    pick = np.random.default_rng(0).integers
    noise = np.uint8(pick(0, 8, (160, 160, 1)) * 35 + pick(0, 3, (160, 160, 3)))
    found, size, suffix = _round_trip([noise])
    assert suffix == ".webp" and size < 0.7 * 160 * 160
    assert np.abs(found - noise).max() <= 3
