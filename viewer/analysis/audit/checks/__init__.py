"""The checks: one module each, named as users name them but with underscores.

A check has `SUMMARY`, one line; `find(texture) -> Iterable[Finding]`, which needs no OpenGL and may run on
any thread; and, if `bake` can do something, `repair(texture, finding) -> Repair | None`.
"""

import importlib
import pkgutil
from functools import cache
from types import ModuleType


@cache
def checks() -> dict[str, ModuleType]:
    names = (each.name for each in pkgutil.iter_modules(__path__) if not each.name.startswith("_"))
    return {name.replace("_", "-"): importlib.import_module(f"{__name__}.{name}") for name in names}
