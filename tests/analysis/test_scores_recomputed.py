"""Each figure of `compare`, worked out again from plain renders as docs/scores.md defines it."""

from functools import cache

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import noise, quantity, write_plane
from viewer.analysis import truth
from viewer.images.flip import flip_errors

# Ground ends within the picture, so some pixels are unscored, and which ones changes as the camera moves.
VIEW = oracle.PlaneView((0.4, 1.1, 2.3), (0.3, 0, 0.2), (0.45, 1, 0.1), size=(48, 36), reach=0.7)


def recording(monkeypatch, name):
    real, results = getattr(truth, name), []
    monkeypatch.setattr(truth, name, lambda *given: results.append(real(*given)) or results[-1])
    return results


@pytest.mark.parametrize(("spec", "closer_to"), [("aniso:bias=-0.5", "box"), ("ewa", "gaussian")])
def test_every_figure(tmp_path, device, monkeypatch, spec, closer_to):
    plane = write_plane(tmp_path, VIEW, noise(24, 20))
    # The masks and the camera's move have tests of their own.
    masks, moves = recording(monkeypatch, "scored_pixels"), recording(monkeypatch, "moving_cameras")
    first = recording(monkeypatch, "pixels_to_score")
    found = viewer.compare(plane, filter=spec, samples=16, **VIEW.options())
    masks[:0] = first
    (score,), (cameras,), scored, always = found.filters, moves, masks[0], np.all(masks, axis=0)
    assert len(masks) == len(cameras) == 4
    assert 0 < always.sum() < scored.sum() < VIEW.hit()[1].sum()

    @cache
    def frames(spec):
        views = (VIEW.options() | {"eye": each.eye, "target": each.target} for each in cameras)
        return oracle.to_srgb(
            np.array([viewer.render(plane, filter=spec, **view)[..., :3] for view in views])
        )

    def truths(name):
        return frames(f"reference:samples=16,pixel-filter={name}")

    for name in ("box", "gaussian"):
        errors = frames(spec) - truths(name)
        psnr = -10 * np.log10(np.mean(errors[0][scored] ** 2))
        shimmer = np.sqrt(np.mean((errors[1:] - errors[:-1])[:, always] ** 2))
        assert getattr(score, f"psnr_{name}") == pytest.approx(psnr, abs=0.001)
        assert getattr(score, f"shimmer_{name}") == pytest.approx(shimmer, rel=1e-4)

    assert (score.closer_to, score.shimmer) == (closer_to, getattr(score, f"shimmer_{closer_to}"))
    still = truths(closer_to)[0]
    flip = flip_errors(still, np.where(scored[..., None], frames(spec)[0], still))
    assert score.flip == pytest.approx(flip[scored].mean(), rel=1e-3)
    reads, _ = quantity(device, plane, filter=spec, **VIEW.options() | {"view": "reads"})
    assert score.reads == pytest.approx(reads[scored].mean())
    assert found.scored_fraction == scored.mean()
