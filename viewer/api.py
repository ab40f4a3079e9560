"""The public Python API. Options are the command's, with underscores."""

import os
import warnings
from collections.abc import Iterable
from contextlib import closing
from typing import Any

import numpy as np

from viewer.analysis.audit.results import Audit, AuditedTexture, AuditFinding
from viewer.analysis.compare import run_comparison
from viewer.analysis.exercises.marker import Marker
from viewer.analysis.exercises.verdict import Mistake, Verdict
from viewer.analysis.inspection.maps import parse_map
from viewer.analysis.inspection.results import Inspection, Weight
from viewer.analysis.inspection.run import in_full, inspected, parse_pixel
from viewer.analysis.request import read_request
from viewer.analysis.results import Comparison, Score
from viewer.errors import InputError, TexelscopeWarning
from viewer.jobs import rendered
from viewer.output.baking.results import Baked, Change, Unfixed
from viewer.output.baking.run import bake
from viewer.output.exporting.run import export
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

__all__ = [
    "Audit",
    "AuditFinding",
    "AuditedTexture",
    "Baked",
    "Change",
    "Comparison",
    "Inspection",
    "Mistake",
    "Score",
    "Unfixed",
    "Verdict",
    "Weight",
    "audit",
    "bake",
    "check",
    "compare",
    "export",
    "inspect",
    "render",
]


# The command's options that write a file or set its exit status. Here the caller has the result itself.
_COMMAND_ONLY = (
    "output",
    "json",
    "report",
    "min_psnr",
    "expect",
    "tolerance",
    "animate",
    "duration",
    "labels",
)


def _options(source: object, options: dict[str, Any]) -> dict[str, Any]:
    for name in _COMMAND_ONLY:
        if name in options:
            raise InputError(f"'{name}' is only for the command line; in Python, use the returned value")
    return {**options, "source": source}


def _warn(message: str) -> None:
    warnings.warn(message, TexelscopeWarning, stacklevel=2)


def render(source: str | os.PathLike[str] = "floor", **options: Any) -> np.ndarray:
    """The picture as float32, height x width x 4: top row first, linear light, premultiplied.

    `source` is a built-in scene's name, a model file or an image file. An option takes what the command
    line takes, or the plain Python value: `size="640x360"` or `size=(640, 360)`.
    """
    with rendered(apply_options(Settings(), _options(source, options)), _warn) as canvas:
        return canvas.linear()


def compare(source: str | os.PathLike[str] = "floor", **options: Any) -> Comparison:
    """Each filter's quality against ground truth, and its cost: the content of `compare --json`.

    `filter` (or `filters`) is one SPEC or a list of them; without it, the main filters are scored.
    The other options are those of `render`, with `samples` for the truth and `shimmer=False` to save time.
    `pixels` is "interior", "covered" (with seams and inner edges) or "all".
    """
    found = run_comparison(read_request(_options(source, options)), _warn).comparison
    for message in found.warnings:
        _warn(message)
    return found


def inspect(
    source: str | os.PathLike[str] = "floor", *, pixel: Any, map: str | None = None, **options: Any
) -> Inspection:
    """One pixel's footprint, texels and measured weights: the content of `inspect --json`.

    `pixel` is `(x, y)` or `"x,y"`, from the top left. `map` is a role such as `"normal"`; without it,
    the material's first map is shown. The other options are those of `render`.
    """
    settings = apply_options(Settings(), _options(source, options))
    with inspected(settings, parse_pixel(pixel), _warn, role=parse_map(map)) as (_, probe):
        return in_full(probe)


def audit(source: str | os.PathLike[str], *, ignore: str | Iterable[str] = ()) -> Audit:
    """What will blur, bleed or shimmer in a model, an image or a folder: the content of `audit --json`.

    `ignore` is the name of a check, or several. A folder's unreadable files are listed in `errors`.
    """
    from viewer.analysis.audit.sources import audit_source

    if not isinstance(source, str | os.PathLike):
        raise InputError(f"source: expected a name or a path, not {source!r}")
    found = audit_source(os.fspath(source), [ignore] if isinstance(ignore, str) else ignore).audit
    for message in (*found.warnings, *found.errors):
        _warn(message)
    return found


def check(file: str | os.PathLike[str], as_: str | None = None) -> Verdict:
    """Marks a `.glsl` filter as the exercise `as_`: the content of `check --json`.

    Without `as_`, the file's `// @exercise` line names it. A file that does not compile is an InputError.
    """
    with closing(Marker()) as marker:
        return marker.mark(file, as_)
