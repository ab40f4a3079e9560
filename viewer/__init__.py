"""Texelscope: see what a texture filter does to every pixel, and what it costs.

The names in `__all__` are the public API. Every submodule is private.
"""

from typing import TYPE_CHECKING, Any

from viewer.errors import InputError, OpenGLError, TexelscopeError, TexelscopeWarning

if TYPE_CHECKING:
    from viewer.api import (
        Audit,
        AuditedTexture,
        AuditFinding,
        Baked,
        Change,
        Comparison,
        Inspection,
        Mistake,
        Score,
        Unfixed,
        Verdict,
        Weight,
        audit,
        bake,
        check,
        compare,
        export,
        inspect,
        render,
    )

__version__ = "0.1.0"
__all__ = [
    "Audit",
    "AuditFinding",
    "AuditedTexture",
    "Baked",
    "Change",
    "Comparison",
    "InputError",
    "Inspection",
    "Mistake",
    "OpenGLError",
    "Score",
    "TexelscopeError",
    "TexelscopeWarning",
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


def __getattr__(name: str) -> Any:
    # On first use, so that `import viewer` costs nothing.
    if name not in __all__:
        raise AttributeError(f"module 'viewer' has no attribute '{name}'")
    from viewer import api

    return getattr(api, name)
