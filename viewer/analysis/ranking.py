"""Which filters are worth choosing."""

from collections.abc import Sequence

from viewer.analysis.results import Score

PIXEL_FILTERS = ("box", "gaussian")


def psnr_against(score: Score, pixel_filter: str) -> float | None:
    return score.psnr_box if pixel_filter == "box" else score.psnr_gaussian


def unbeaten(scores: Sequence[Score], pixel_filter: str) -> list[str]:
    """The Pareto front of PSNR and time, quickest first."""
    points = sorted(
        (score.ms, -quality, score.filter)
        for score in scores
        if score.ms is not None and (quality := psnr_against(score, pixel_filter)) is not None
    )
    front: list[tuple[float, float, str]] = []
    for point in points:
        if not front or point[1] < front[-1][1] or point[:2] == front[-1][:2]:
            front.append(point)
    return list(dict.fromkeys(name for _, _, name in front))
