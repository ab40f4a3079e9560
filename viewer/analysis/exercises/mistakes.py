"""The table of mistakes. Each row has the behaviour that gives it away, and what to tell the student."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from viewer.analysis.exercises.catalogue import Kernel
from viewer.analysis.exercises.evidence import Evidence
from viewer.analysis.exercises.levels import SLACK
from viewer.analysis.exercises.model import Method
from viewer.analysis.exercises.verdict import Mistake

Sign = Callable[[Evidence], np.ndarray | None]


@dataclass(frozen=True)
class Symptom:
    """`sign` gives the lookups that show it, if any. `slips` are changes to the model that act it out."""

    id: str
    message: str
    sign: Sign = lambda _: None
    slips: tuple[dict[str, Any], ...] = ()


def _each(field: str, *values: Any) -> tuple[dict[str, Any], ...]:
    return tuple({field: value} for value in values)


def _only(wrong: np.ndarray, where: np.ndarray) -> np.ndarray | None:
    return None if (wrong & ~where).any() else wrong


def _is_oblong(seen: Evidence) -> np.ndarray:
    return seen.lookups.size[:, 0] != seen.lookups.size[:, 1]


def _margins(seen: Evidence) -> np.ndarray:
    """How far inside the texture each lookup is, in texels of the coarser level read: low sides, and high."""
    size = np.maximum(seen.lookups.size >> np.ceil(seen.level - SLACK).clip(0, 16).astype(int)[:, None], 1)
    return np.array([(seen.lookups.uv * size).min(1), ((1 - seen.lookups.uv) * size).min(1)])


def _reach(seen: Evidence) -> float:
    return {"nearest": 0.0, "linear": 0.5}.get(seen.exercise.kernel, 1.5)


def _levels_reversed(seen: Evidence) -> np.ndarray | None:
    rows = seen.is_legible & (seen.level < seen.lookups.last_level - SLACK)
    undone = np.maximum(2 * np.ceil(seen.level - 1e-3) - 1 - seen.level, 0)
    fits = (undone > seen.low - SLACK) & (undone < seen.high + SLACK)
    return seen.is_off_level if not seen.is_whole[rows].all() and fits[rows].mean() > 0.97 else None


def _never_blends(seen: Evidence) -> np.ndarray | None:
    is_near = (np.abs(seen.level - seen.right_level) < 1).all()
    return (
        seen.is_off_level if seen.exercise.levels == "blended" and seen.is_whole.all() and is_near else None
    )


def _level_offset(direction: int) -> Sign:
    return lambda seen: _only(seen.is_off_level, direction * (seen.level - seen.right_level) > 0)


# Every one that shows is told.
SOUNDNESS = (
    Symptom(
        "not-finite",
        "Some results are NaN or infinite. Look for a division by zero, or a log, root, power or normalize "
        "of what can be zero or negative.",
        lambda seen: ~seen.is_finite,
    ),
    Symptom(
        "unnormalised",
        "A texture of one flat colour comes back brighter or darker. Look at what the weights add up to.",
        lambda seen: seen.is_unnormalised,
    ),
    Symptom(
        "other",
        "A texture of one flat colour comes back as another colour, or with another alpha. All four channels "
        "should be filtered alike, and not converted.",
        lambda seen: seen.is_tinted | seen.loses_alpha,
    ),
)
# The first that shows is told.
LEVELS = (
    Symptom(
        "other",
        "Two levels are blended, where one alone should be read.",
        lambda seen: seen.is_off_level & ~seen.is_whole if seen.exercise.levels == "closest" else None,
    ),
    Symptom("other", "Only one level is read at a time, so the picture jumps between them.", _never_blends),
    Symptom(
        "reversed-blend",
        "Of the two levels, the farther one gets the larger weight. Look at the order of their blend.",
        _levels_reversed,
    ),
    Symptom(
        "swapped-axes",
        "The level is right only on square textures. Look at which side of the texture scales which axis.",
        lambda seen: _only(seen.is_off_level, _is_oblong(seen)),
    ),
    Symptom(
        "level-offset",
        "The level read is too coarse, which blurs. Look at which length becomes the level, and how.",
        _level_offset(1),
    ),
    Symptom(
        "level-offset",
        "The level read is too fine, which aliases. Look at which length becomes the level, and how.",
        _level_offset(-1),
    ),
    Symptom(
        "level-offset",
        "The level read is too fine for some footprints and too coarse for others. Look at how the steps are "
        "measured, and at what happens beyond the first and last levels.",
        lambda seen: seen.is_off_level,
    ),
)
# Told if their slips, alone or in pairs, give the filter's very results. Failing that, the first that shows.
TEXELS = (
    Symptom(
        "half-texel",
        "The picture is shifted by part of a texel. Look at where a texel's centre lies, on each level read.",
        slips=(
            *_each("shift", *((x * d, y * d) for d in (0.5, -0.5) for x, y in ((1, 1), (1, 0), (0, 1)))),
            *_each("shift", (1, 1), (-1, -1)),
            *_each("centring", "finest"),
        ),
    ),
    Symptom(
        "negative-coordinates",
        "Results are wrong left of or above the texture's first texel centre. Look at how a negative "
        "position becomes a whole number and a fraction.",
        lambda seen: _only(seen.has_wrong_texels, _margins(seen)[0] < _reach(seen)),
        _each("rounding", "index", "both", "abs"),
    ),
    Symptom(
        "other",
        "Results are wrong only at or beyond the texture's edges. texel() wraps by the texture's own mode: "
        "look for wrapping or clamping of your own.",
        lambda seen: _only(seen.has_wrong_texels, _margins(seen).min(0) < _reach(seen)),
    ),
    Symptom(
        "reversed-blend",
        "The farther texel gets the larger weight. Look at the order of each blend.",
        slips=_each("reverse", (True, True), (True, False), (False, True)),
    ),
    Symptom(
        "wrong-level-size",
        "Coarser levels are read in the wrong place. Look at which size turns uv into texels on each level.",
        lambda seen: _only(seen.has_wrong_texels, seen.level > SLACK),
        _each("size", "finest", "finer", "coarser", "next", "previous", "unrounded"),
    ),
    Symptom(
        "swapped-axes",
        "Across and down are mixed up. Look at which of x and y goes with each size, offset and weight.",
        lambda seen: _only(seen.has_wrong_texels, _is_oblong(seen)),
        _each("swapped", "weights", "uv", "texels", "size"),
    ),
)
_UNEXPLAINED = "The texels read, or their weights, are not the task's. Work through this lookup on paper."


def _showing(symptoms: tuple[Symptom, ...], seen: Evidence) -> Iterator[tuple[Symptom, np.ndarray]]:
    for symptom in symptoms:
        if (where := symptom.sign(seen)) is not None and where.any():
            yield symptom, where


def _explains(seen: Evidence, method: Method, kernel: Kernel | None = None) -> bool:
    # A slip can turn a centre into a tie, which rounding then settles either way.
    usable = seen.is_known & seen.is_legible & ~seen.lookups.is_on_centre
    wrong = np.flatnonzero(usable & seen.has_wrong_texels)
    few = wrong[:: len(wrong) // 24 + 1]
    return len(wrong) > 0 and all(
        seen.matches(rows, method, kernel).mean() > share
        for rows, share in ((few, 0.8), (np.flatnonzero(usable), 0.98))
    )


def _texel_mistakes(seen: Evidence) -> list[tuple[str, str]]:
    slips = [(symptom, slip) for symptom in TEXELS for slip in symptom.slips]
    for chosen in itertools.chain(itertools.combinations(slips, 1), itertools.combinations(slips, 2)):
        changes = {field: value for _, slip in chosen for field, value in slip.items()}
        if len(changes) == len(chosen) and _explains(seen, replace(Method(), **changes)):
            return list(dict.fromkeys((symptom.id, symptom.message) for symptom, _ in chosen))
    for kernel in get_args(Kernel):
        if _explains(seen, Method(), kernel):
            return [("other", f"Texels are weighed by the {kernel} kernel, which is not this task's.")]
    if seen.is_unnormalised.any() or seen.is_finite.mean() < 0.9:
        return []  # the weights are known to be wrong already
    symptom, _ = next(_showing(TEXELS, seen), (Symptom("other", _UNEXPLAINED), None))
    return [(symptom.id, symptom.message)]


def mistakes_in(seen: Evidence) -> list[Mistake]:
    if seen.is_blind:
        example = seen.show_color(seen.is_finite)
        return [Mistake("other", f"The result does not depend on the texture yet.\n{example}")]
    found = []
    for symptom, where in _showing(SOUNDNESS, seen):
        shows_on_noise = where & ~np.isfinite(seen.actual).all(1)
        example = seen.show_color(shows_on_noise) if shows_on_noise.any() else seen.show_flat(where)
        found.append(Mistake(symptom.id, f"{symptom.message}\n{example}"))
    if seen.is_off_level.any():
        symptom, where = next(_showing(LEVELS, seen))
        found.append(Mistake(symptom.id, f"{symptom.message}\n{seen.show_level(where)}"))
    if seen.has_wrong_texels.any():
        example = seen.show_color(seen.has_wrong_texels)
        found += [Mistake(name, f"{message}\n{example}") for name, message in _texel_mistakes(seen)]
    return found
