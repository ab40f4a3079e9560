"""The stack's slices, against a direct convolution of level 0."""

import numpy as np
import pytest

from viewer.images import stack
from viewer.images.image import Image
from viewer.images.mips import Recipe, level_sizes
from viewer.images.stack_blurs import LAYERS, blur_of

PADS = {"repeat": "wrap", "mirror": "symmetric", "clamp": "edge", "border": "constant"}


def built(pixels, wrap=("repeat", "repeat"), rows=1, **recipe):
    image, parts = Image("test", pixels), {}
    for number, top, texels in stack.stack_strips(image, Recipe(stack=wrap, **recipe), image.size, rows):
        assert top == sum(map(len, parts.setdefault(number, []))) and top % rows == 0
        parts[number].append(texels)
    return [np.concatenate(parts[number]) for number in range(len(parts))]


def direct(length, side, number, wrap):
    """The matrix from level 0 to a slice along one axis."""
    texel = length / side
    variance = max(blur_of(number) ** 2 + 1 / 6 - (side > 1) * texel**2 / 6, (texel**2 - 1) / 12)
    pad = int(6 * variance**0.5) + 3
    offsets = np.arange(-pad, length + pad) + 0.5 - (np.arange(side)[:, None] + 0.5) * texel

    def bell(sigma):
        weights = np.exp(-0.5 * (offsets / sigma) ** 2)
        return weights / weights.sum(axis=1, keepdims=True)

    widths = np.linspace(0.2, 1.1, 91)
    variances = [(bell(width) * offsets**2).sum(axis=1).mean() for width in widths] if variance < 1 else None
    sigma = np.interp(variance, variances, widths) if variances else variance**0.5
    matrix = bell(sigma) @ np.pad(np.eye(length), ((pad, pad), (0, 0)), PADS[wrap])
    if wrap == "clamp" and side >= 16:  # the sampler repeats these for ever
        matrix[[0, -1]] = np.eye(length)[[0, -1]]
    return matrix / matrix.sum(axis=1, keepdims=True)


@pytest.mark.parametrize("size", [(64, 32), (45, 77), (1, 40), (130, 3), (1, 1)])
@pytest.mark.parametrize(
    "wrap", [("repeat", "clamp"), ("mirror", "border"), ("border", "repeat"), ("clamp", "mirror")]
)
def test_each_slice_is_a_gaussian_blur_of_level_0(size, wrap):
    pixels = np.random.default_rng(1).random((*size[::-1], 4), np.float32)
    pixels[0], pixels[:, -1], pixels[1 : size[1] // 3] = 0, 1, 0.9
    slices, sizes = built(pixels, wrap, alpha="straight"), level_sizes(size)
    assert len(slices) == LAYERS * len(sizes)
    assert (slices[0] == pixels).all()
    for number, texels in enumerate(slices[1:], 1):
        across, down = (direct(size[n], sizes[number // LAYERS][n], number, wrap[n]) for n in (0, 1))
        wanted = across @ np.tensordot(down, pixels, 1)
        assert texels.shape == wanted.shape
        assert np.abs(texels - wanted).max() < 1e-3, number


def test_strips_of_whole_blocks_give_the_same_stack(monkeypatch):
    pixels = np.random.default_rng(2).integers(0, 256, (301, 20, 4), np.uint8)
    whole = built(pixels)
    monkeypatch.setattr(stack, "_STRIP_TEXELS", 1)
    monkeypatch.setattr(stack, "_LEAST_ROWS", 9)
    for ours, wanted in zip(built(pixels, rows=6), whole, strict=True):
        np.testing.assert_allclose(ours, wanted, atol=1e-6)


def test_a_tap_has_the_variance_that_its_slice_promises():
    """Over all positions of one bright column: the spread of the tap's response, less level 0's own."""
    length, at = 256, (np.arange(256 * 8) + 0.5) / 8
    spreads = []
    for column in range(128, 136):
        pixels = np.zeros((1, length, 1), np.float32)
        pixels[0, column] = 1
        rows = [texels[0, :, 0] for texels in built(pixels)[: 4 * LAYERS]]
        taps = [np.interp(at, (np.arange(len(row)) + 0.5) * length / len(row), row) for row in rows]
        spreads.append([(tap * (at - column - 0.5) ** 2).sum() / 8 - 1 / 6 for tap in taps])
    wanted = [blur_of(number) ** 2 for number in range(4 * LAYERS)]
    np.testing.assert_allclose(np.mean(spreads, axis=0), wanted, rtol=0.01, atol=0.005)


def test_keep_coverage_holds_on_every_slice():
    pixels = np.full((64, 64, 4), 255, np.uint8)
    pixels[..., 3] *= np.random.default_rng(3).random((64, 64)) < 0.25
    share = (pixels[..., 3] > 0).mean()
    for texels in built(pixels, coverage=(3, 0.5))[: 4 * LAYERS]:
        assert (texels[..., 3] >= 0.5).mean() == pytest.approx(share, abs=0.02)
    assert (built(pixels)[2 * LAYERS][..., 3] < 0.5).all()
