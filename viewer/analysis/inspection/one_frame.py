"""The plain draw that the inspector follows, and what it leaves out of a pane's picture."""

from collections.abc import Iterator
from dataclasses import replace

from viewer.analysis.inspection.edges import CUT_OUT
from viewer.analysis.inspection.results import Pixel, Probe
from viewer.rendering.displacement import displaces
from viewer.rendering.draws import Shot
from viewer.rendering.temporal.plan import drawn_size
from viewer.settings.records import Look


def as_drawn(shot: Shot, pixel: Pixel) -> tuple[Shot, Pixel]:
    """One frame, before taa and before it is enlarged; and its pixel under this one."""
    width, height = drawn_size(shot)
    x, y = int((pixel[0] + 0.5) * width / shot.size[0]), int((pixel[1] + 0.5) * height / shot.size[1])
    pane = shot.pane.with_look(taa=False, render_scale=1.0)
    return replace(shot, pane=pane, size=(width, height)), (x, y)


def unlit(shot: Shot) -> Shot:
    look = shot.pane.look
    pane = shot.pane.with_look(view="unlit", displacement=displaces(look), shading=Look().shading, lean=False)
    return replace(shot, pane=pane, wireframe=False, numeric=False)


def stage(look: Look) -> str:
    """To follow a pane's name, where the colour that is given is not its finished one."""
    later = {
        "per-tap shading": look.shading == "per-tap",
        "taa": look.taa,
        "enlarging": look.render_scale != 1,
    }
    names = [name for name, is_used in later.items() if is_used]
    return f", without {' or '.join(names)}," if names else ""


def left_out_of_other(probe: Probe) -> Iterator[str]:
    if probe.other and stage(probe.other):
        yield f"The other pane's value is {stage(probe.other).strip(', ')}."


def left_out(probe: Probe) -> Iterator[str]:
    """A sentence for each of the pane's techniques that the lookup does not show."""
    look = probe.shot.pane.look
    yield from left_out_of_other(probe)
    if look.render_scale != 1:
        drawn, (x, y) = as_drawn(probe.shot, probe.inspection.pixel)
        size = "{}x{}".format(*drawn.size)
        yield f"The pane is drawn at {size}: this is its pixel {x},{y}, with its truth, before enlarging."
    if look.taa:
        yield "This is one frame's lookup, with no jitter, before taa blends it with others."
    # Its truth is a blend, which has no cut-out edge to find.
    if look.alpha_mode == "hashed":
        yield "Where alpha is partial, what hashed alpha keeps is chance, and only a mean is right."
    is_cut = bool(probe.inspection.edge and CUT_OUT in probe.inspection.edge.kinds)
    if is_cut and look.alpha_mode == "coverage" and look.msaa > 1:
        yield "The lookup is the centre's, cut at the cut-off; the colour has msaa's coverage."
    if not probe.texels:
        return
    if look.shading == "per-tap":
        yield "This is the filter's plain lookup: shading=per-tap lights each tap, and then blends."
    if look.lean and probe.role == "normal":
        yield "lean also reads a map of the slopes' moments, which is not shown."
    if probe.role == "height":
        yield "Shading takes the slope from three lookups around this one."
    if probe.role == "environment":
        yield "This is the mirror image; the rougher the surface, the more a blurred copy takes its place."
