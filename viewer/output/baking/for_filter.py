"""`bake -f SPEC`: the texture that a filter reads."""

from collections.abc import Callable

from viewer.errors import InputError
from viewer.output.baking.formats import Container
from viewer.rendering.needs import need_of
from viewer.rendering.panes import Pane, resolve_pane
from viewer.settings.records import Look, Spec

# These change the viewer's texels, and bake has no such option.
_UNBAKED = ("alpha", "color-space", "clamp-tile", "lean")


def baked_pane(spec: Spec, look: Look, container: Container, warn: Callable[[str], None]) -> Pane:
    """The SPEC's own settings win over `look`, as in any pane."""
    pane = resolve_pane(spec, look)
    chosen = pane.filter
    if need_of(chosen) and not chosen.is_stacked:
        reads = "a summed-area table" if chosen.needs == "table" else "a checkerboard's formula"
        raise InputError(f"{chosen.name} reads {reads}, which bake cannot write")
    if chosen.is_stacked and container == "png":
        raise InputError(
            f"{chosen.name} reads an array of layers with mip levels, which a PNG cannot hold; "
            "write a .ktx2 or .dds"
        )
    for key, _ in spec.options:
        if key in _UNBAKED and key not in chosen.parameters:
            warn(f"'{spec}': {key} does not change what bake writes")
    return pane
