import numpy as np
import pytest

from viewer.images.flip import FlipMap, flip_errors


def pair(height, width):
    """Noise over dark and bright blocks, and the same a pixel along: colour, edges and points all differ."""
    random = np.random.default_rng(7)
    blocks = random.random((height // 9 + 1, width // 9 + 1, 3)).round().repeat(9, 0).repeat(9, 1)
    truth = (blocks[:height, :width] + random.normal(0, 0.1, (height, width, 3))).clip(0, 1)
    picture = np.roll(truth, 1, axis=1)
    picture[: height // 3] = truth[: height // 3, :, ::-1] * 0.9
    return truth.astype(np.float32), picture.astype(np.float32)


@pytest.mark.parametrize("size", [(3, 1), (1, 40), (37, 53), (64, 32), (70, 2600)])
def test_every_pixel_agrees_with_nvidia_s_evaluator(size):
    reference = pytest.importorskip("flip_evaluator")
    truth, picture = pair(*size)
    expected = reference.evaluate(truth, picture, "LDR", applyMagma=False, computeMeanError=False)[0]
    np.testing.assert_allclose(flip_errors(truth, picture), np.reshape(expected, size), atol=1e-4)


def test_flat_colours_score_as_the_paper_defines():
    green, blue = np.broadcast_to(np.eye(3)[1:, None, None], (2, 4, 5, 3))
    assert flip_errors(green, blue) == pytest.approx(1, abs=1e-5)
    assert not flip_errors(green, green).any()
    # Black and white are 100 apart, and green and blue 203.3: past the knee, at 0.4 and 0.95.
    expected = 0.95 + 0.05 * ((100 / 203.3) ** 0.7 - 0.4) / 0.6
    assert flip_errors(0 * green, 0 * green + 1) == pytest.approx(expected, abs=1e-4)


def test_a_map_made_in_steps_is_the_whole_one():
    truth, picture = pair(70, 2600)
    found, steps = FlipMap(lambda: [picture, truth]), 0
    while not found.is_done:
        found.step()
        steps += 1
    assert steps > 3
    assert np.array_equal(found.errors, flip_errors(truth, picture))
