"""The page that `compare --report` writes."""

import math
from pathlib import Path

import numpy as np
from PIL import Image

from viewer import __version__
from viewer.analysis.doubts import left_out_text
from viewer.analysis.driver.text import caveats
from viewer.analysis.results import Comparison, Evidence, Score
from viewer.output.error_maps import RAMP, UNSCORED, absolute_error, heat_map, worst_region
from viewer.output.pages import Markup, fill, page_file, png_url, write_page

_TRUTHS = {"box": "box", "gaussian": "Gaussian"}
_PIXELS = {
    "interior": "Interior: those inside one continuous surface, away from silhouettes, steps and UV seams.",
    "covered": "Covered: those of the model, with its seams and inner edges, away from its silhouette.",
    "all": "All: the whole picture, with silhouettes and background.",
}
_CROP = 32
# One scale for every filter, so that the maps can be compared.
_FULL_ERROR = 64


def write_report(path: Path, comparison: Comparison, evidence: Evidence) -> None:
    width, height = comparison.size
    caveat = " ".join(caveats(comparison.renderer, comparison.sampler))
    cautions = [f"Warning: {warning}." for warning in comparison.warnings] + [caveat] * bool(caveat)
    body = fill(
        page_file("report.html"),
        title=evidence.title,
        width=width,
        height=height,
        scored=f"{comparison.scored_fraction:.0%}",
        renderer=comparison.renderer,
        left_out=left_out_text(comparison),
        pixels=_PIXELS[comparison.pixels],
        caveat=[fill('<p class="caveat">$text</p>', text=text) for text in cautions],
        rows=[_row(score, comparison.unbeaten) for score in comparison.filters],
        ramp=", ".join(RAMP),
        unscored=UNSCORED,
        full_error=_FULL_ERROR,
        driver=[fill("<dt>$key</dt><dd>$text</dd>", key=k, text=v) for k, v in evidence.driver.items()],
        command=evidence.command,
        version=__version__,
    )
    scripts = [f"report-{part}.js" for part in ("table", "plot", "wipe", "errors")]
    title = f"{evidence.title}: texture filters compared"
    write_page(path, title, body, ["report.css"], scripts, _data(comparison, evidence))


def _row(score: Score, unbeaten: dict[str, list[str]]) -> Markup:
    def starred(truth: str) -> bool:
        return score.filter in unbeaten.get(truth, [])

    cells = [
        _cell(score.psnr_box, 1, starred("box")),
        _cell(score.psnr_gaussian, 1, starred("gaussian")),
        _cell(score.flip, 4),
        _cell(score.shimmer, 4),
        _cell(score.ms, 2),
        _cell(score.reads, 1),
        _cell(score.memory and score.memory / 2**20, 2),
    ]
    return fill(
        '<tr><th scope="row" data-value="$name">$name</th>$cells'
        '<td data-value="$truth">$shown</td>$left</tr>',
        name=score.filter,
        cells=cells,
        left=_cell(score.psnr_left_out, 1),
        truth=score.closer_to or "",
        shown=_TRUTHS.get(score.closer_to or "", "\N{EN DASH}"),
    )


def _cell(figure: float | None, digits: int, unbeaten: bool = False) -> Markup:
    if figure is None or math.isnan(figure):
        value, shown = "", "\N{EN DASH}"
    elif math.isinf(figure):
        value, shown = "Infinity", "\N{INFINITY}"
    else:
        value, shown = str(figure), f"{figure:.{digits}f}"
    mark = Markup(' class="unbeaten" title="Unbeaten on both quality and time"' if unbeaten else "")
    return fill('<td data-value="$value"$mark>$shown</td>', value=value, mark=mark, shown=shown)


def _finite(figure: float | None) -> float | None:
    return float(figure) if figure is not None and math.isfinite(figure) else None


def _data(comparison: Comparison, evidence: Evidence) -> dict[str, object]:
    """What the scripts draw from. Each picture is stored once, however often it is shown."""
    scored = evidence.scored
    total = np.zeros(scored.shape)
    filters = []
    for score, picture, flip in zip(comparison.filters, evidence.pictures, evidence.flip_maps, strict=True):
        truth = score.closer_to or "box"
        error = absolute_error(picture, evidence.truths[truth])
        total += error
        filters.append(
            {
                "name": score.filter,
                "ms": _finite(score.ms),
                "psnr": {"box": _finite(score.psnr_box), "gaussian": _finite(score.psnr_gaussian)},
                "truth": truth,
                "picture": png_url(Image.fromarray(picture)),
                "absolute": png_url(heat_map(error / _FULL_ERROR, scored)),
                "flip": png_url(heat_map(flip, scored)),
                "worst": worst_region(error, scored, _CROP),
            }
        )
    return {
        "filters": filters,
        "truths": {
            key: {"name": f"{_TRUTHS[key]} truth", "picture": png_url(Image.fromarray(picture))}
            for key, picture in evidence.truths.items()
        },
        "unbeaten": comparison.unbeaten,
        "worst": worst_region(total, scored, _CROP),
    }
