import numpy as np
import pytest

from viewer.diagrams.pillow import PillowSketch
from viewer.diagrams.sketch import Box

BLACK, WHITE = (0, 0, 0, 1), (1, 1, 1, 1)


def test_a_dot_has_soft_edges_and_the_right_area():
    sketch = PillowSketch((60, 60), 2.0, BLACK)
    sketch.dot((15, 15), 10, WHITE)
    red = np.asarray(sketch.picture())[..., 0] / 255
    assert red.sum() == pytest.approx(np.pi * 20**2, rel=0.03)
    assert ((red > 0.2) & (red < 0.8)).sum() > 30


def test_clips_nest_and_colours_blend():
    sketch = PillowSketch((20, 20), 1.0, BLACK)
    with sketch.clipped(Box(2, 2, 10, 10)), sketch.clipped(Box(6, 4, 50, 50)):
        sketch.fill(sketch.box, (1, 1, 1, 0.5))
    expected = np.zeros((20, 20))
    expected[4:12, 6:12] = 128
    assert np.asarray(sketch.picture())[..., 0] == pytest.approx(expected, abs=1)


def test_an_image_far_larger_than_the_picture_keeps_its_place():
    sketch = PillowSketch((20, 4), 1.0, BLACK)
    sketch.image(Box(5 - 1e6, -1e6, 2e6, 2e6), np.array([[[10, 0, 0, 255], [200, 0, 0, 255]]], np.uint8))
    assert np.asarray(sketch.picture())[1, :, 0].tolist() == [10] * 5 + [200] * 15
