"""The exercises, and the starter file of each."""

import textwrap
from dataclasses import dataclass
from typing import Literal

from viewer.errors import InputError, unknown
from viewer.glsl.filters import Filter

Kernel = Literal["nearest", "linear", "catmull-rom", "mitchell", "b-spline"]
Levels = Literal["finest", "closest", "blended", "probes"]


@dataclass(frozen=True)
class Exercise:
    """`kernel` is how texels are weighed within a level, and `levels` how the level is chosen."""

    name: str
    summary: str
    kernel: Kernel
    levels: Levels
    task: tuple[str, ...]

    @property
    def barred(self) -> tuple[str, ...]:
        """The functions of shaders/lib that would do the work."""
        own = ("nearest",) if self.kernel == "nearest" else ()
        return ("tap", "hardware", "bilinear", "trilinear", "plan_probes", *own)


_LEVEL_0 = "Read level 0 only, and ignore duv_dx and duv_dy."
_LEVEL = (
    "Measure the pixel's two steps in texels of level 0. The ideal level is the one on which the longer step "
    "spans one texel, where each level halves the last, kept between 0 and last_level(tex). A step's true "
    "length will do, and so will the usual estimates, from its largest component to the sum of them."
)
_EXERCISES = (
    Exercise(
        "nearest",
        "The one texel under the sample",
        "nearest",
        "finest",
        ("Return the texel whose square contains uv. On a boundary, either one will do.", _LEVEL_0),
    ),
    Exercise(
        "bilinear",
        "A blend of the four texels around the sample",
        "linear",
        "finest",
        (
            "Blend the four texels whose centres surround uv, linearly across and linearly down. At a "
            "texel's centre, the result is that texel alone.",
            _LEVEL_0,
        ),
    ),
    Exercise(
        "bicubic",
        "A Catmull-Rom curve through 4 x 4 texels",
        "catmull-rom",
        "finest",
        (
            "Interpolate the 4 x 4 texels around uv with the Catmull-Rom spline, across and down. It is the "
            "cubic that passes through each texel's centre, with the slope there of the line that joins "
            "the texel's two neighbours. You may clamp the overshoot to 0..1, or leave it.",
            _LEVEL_0,
        ),
    ),
    Exercise(
        "bilinear-mip",
        "Bilinear on the closest mip level",
        "linear",
        "closest",
        ("Filter bilinearly on the whole level closest to the ideal one. A tie may go either way.", _LEVEL),
    ),
    Exercise(
        "trilinear",
        "Bilinear on two mip levels, blended",
        "linear",
        "blended",
        (
            "Filter bilinearly on the whole levels on either side of the ideal one, and blend the two "
            "linearly, by where the ideal level lies between them.",
            _LEVEL,
        ),
    ),
    Exercise(
        "aniso",
        "A row of probes along the footprint's long axis",
        "linear",
        "probes",
        (
            "Average a row of probes that is centred on uv, lies along the footprint's long axis and covers "
            "its length. A probe is a trilinear lookup, or a bilinear one on the closest level.",
            "For the axes, take the longer and the shorter of the pixel's two steps, in texels of level 0, "
            "or the axes of their ellipse. Read the level on which one texel spans the short axis, or else "
            "one probe's share of the long axis.",
            "The count, spacing and weights are yours to choose, if the row has no gaps: take about as many "
            "probes as the long axis is longer than the short one, or more. Cap the count at 8 or above.",
        ),
    ),
)
EXERCISES = {exercise.name: exercise for exercise in _EXERCISES}

_STARTER = """\
// @exercise {name}
// @summary My {name} filter.
// @twin {name}
//
// THE TASK
{task}
//
// WHAT YOU HAVE
//   uv                      0 to 1 spans the texture; on a level n texels wide, texel i spans i/n to (i+1)/n
//   duv_dx, duv_dy          the steps in uv to the next pixel, rightwards and downwards; either may be zero
//   level_size(tex, level)  a level's width and height in texels, as an ivec2
//   last_level(tex)         the number of the coarsest level
//   texel(tex, at, level)   the RGBA texel at the ivec2 `at`, which it wraps for you
//
// THE RULES
{rules}
//
// See it, with a verdict on every save:  texelscope floor -f THIS_FILE --versus {name}
// Mark it:                               texelscope check THIS_FILE --as {name}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {{
    // Replace this line, which shows the coordinates as colours.
    return vec4(fract(uv), 0.0, 1.0);
}}
"""


def exercise_named(name: str) -> Exercise:
    if not isinstance(name, str) or name not in EXERCISES:
        raise unknown("exercise", str(name), EXERCISES)
    return EXERCISES[name]


def exercise_of(chosen: Filter) -> Exercise:
    """The one that the filter's header names."""
    if "exercise" not in chosen.tags:
        raise InputError(f"{chosen.path}: has no // @exercise line; name the exercise with --as NAME")
    try:
        return exercise_named(chosen.tags["exercise"])
    except InputError as error:
        raise InputError(f"{chosen.path}: {error}") from None


def _comment(*paragraphs: str) -> str:
    filled = (textwrap.fill(text, 108, initial_indent="// ", subsequent_indent="// ") for text in paragraphs)
    return "\n//\n".join(filled)


def starter(exercise: Exercise) -> str:
    barred = ", ".join(f"{name}()" for name in exercise.barred if name not in ("tap", "hardware"))
    rules = _comment(
        "Filter all four channels alike. Sizes may be odd and not square, and uv below 0 or above 1.",
        "Read texels with texel() alone: not with tap(), tex.image, a built-in filter or the library's "
        f"{barred}. You may write a bilinear() of your own, and #include your own files.",
    )
    return _STARTER.format(name=exercise.name, task=_comment(*exercise.task), rules=rules)
