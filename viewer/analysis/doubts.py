"""What a comparison's figures do not show, in words for the table, the JSON and the report."""

from collections.abc import Sequence

from viewer.analysis.left_out import Wider
from viewer.analysis.magnified import MOSTLY
from viewer.analysis.metrics import HIGHEST_PSNR
from viewer.analysis.ranking import psnr_against
from viewer.analysis.results import Comparison, Score
from viewer.rendering.panes import Pane

# Errors add as squares, so noise this many dB away takes 1.3 dB off a filter's score.
_NEAR_NOISE = 6.0
_FEW_SAMPLES = 16
_LEFT_OUT = {"interior": "near seams, inner edges and silhouettes", "covered": "near silhouettes"}
_HIDDEN = {
    "seams": (
        "the error at the seams and inner edges that were left out is much larger than the score: "
        "{worst}, but {fair:.1f} dB with them{others}; score them with --pixels covered"
    ),
    "silhouettes": (
        "the error at the silhouettes that were left out is much larger than the score: "
        "{worst}, but {fair:.1f} dB over the whole model{others}; score them with --pixels all"
    ),
    "background": (
        "the background flatters the score: {worst}, but {fair:.1f} dB over the model alone{others}; "
        "move closer, or use --pixels covered"
    ),
}


def _share(fraction: float) -> str:
    return "under 0.1%" if 0 < fraction < 0.0005 else f"{fraction:.1%}"


def left_out_text(comparison: Comparison) -> str:
    if not comparison.left_out_fraction:
        return "None of the model was left out."
    text = f"{_share(comparison.left_out_fraction)} of the model was left out, {_LEFT_OUT[comparison.pixels]}"
    there = sorted(score.psnr_left_out for score in comparison.filters if score.psnr_left_out is not None)
    if there:
        text += f"; it scores {' to '.join(dict.fromkeys(f'{end:.1f}' for end in (there[0], there[-1])))} dB"
    return f"{text[0].upper()}{text[1:]}."


def _own_psnr(score: Score) -> float:
    return psnr_against(score, score.closer_to or "box") or 0.0


def _hidden_by(score: Score, pixels: str) -> tuple[str, float] | None:
    wider = Wider(score.psnr_left_out, score.psnr_covered, score.psnr_model)
    return wider.hidden_by(_own_psnr(score), pixels)


def _others(count: int) -> str:
    return f" (likewise {count} other filter{'s' * (count > 1)})" if count else ""


def _hidden_errors(comparison: Comparison) -> list[str]:
    """One for each kind, naming the filter that it flatters most."""
    by_kind: dict[str, list[tuple[Score, float]]] = {}
    for score in comparison.filters:
        if hidden := _hidden_by(score, comparison.pixels):
            by_kind.setdefault(hidden[0], []).append((score, hidden[1]))
    found = []
    for kind, flattered in by_kind.items():
        score, fair = max(flattered, key=lambda each: _own_psnr(each[0]) - each[1])
        worst = f"{score.filter} scores {_own_psnr(score):.1f} dB"
        found.append(_HIDDEN[kind].format(worst=worst, fair=fair, others=_others(len(flattered) - 1)))
    return found


def _noise(comparison: Comparison, panes: Sequence[Pane], samples: int) -> list[str]:
    noise = comparison.truth_noise
    if None in noise.values() or not noise:
        unknown = "the truth has too few samples for its noise to be known; raise --samples"
        return [unknown] if samples < _FEW_SAMPLES else []
    near = [
        (psnr - floor, score.filter, psnr, floor)
        for score, pane in zip(comparison.filters, panes, strict=True)
        # Another truth has noise of its own, or the very same.
        if not pane.filter.is_truth
        and (floor := noise[score.closer_to or "box"] or 0.0) < HIGHEST_PSNR
        and (psnr := _own_psnr(score)) > floor - _NEAR_NOISE
    ]
    if not near:
        return []
    _, name, psnr, floor = max(near)
    return [
        f"the truth's own noise, about {floor:.0f} dB, is near the {psnr:.1f} dB of {name}"
        f"{_others(len(near) - 1)}, so good filters score too low and too alike; raise --samples"
    ]


def doubts(comparison: Comparison, panes: Sequence[Pane], samples: int) -> list[str]:
    """`panes` are those of the comparison's filters, and `samples` the truth's."""
    found = _hidden_errors(comparison)
    if comparison.magnified_fraction > MOSTLY:
        found.append(
            f"{comparison.magnified_fraction:.0%} of the scored texture is magnified, where the truth is "
            "bilinear by definition: a sharper or smoother filter scores lower without being worse"
        )
    return found + _noise(comparison, panes, samples)
