"""What a filter's header may ask for with `@needs`: one file each, found from this table."""

from viewer.errors import InputError, unknown
from viewer.glsl.filters import Filter
from viewer.rendering.needs import checker, stack, table
from viewer.rendering.needs.need import Need

_NEEDS = {"table": table.NEED, "checker": checker.NEED, "stack": stack.NEED}


def need_of(chosen: Filter) -> Need | None:
    if chosen.needs is None:
        return None
    if chosen.needs not in _NEEDS:
        raise InputError(f"{chosen.path}: {unknown('@needs', chosen.needs, list(_NEEDS))}")
    return _NEEDS[chosen.needs]
