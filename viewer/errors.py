"""The faults that users see as one line, never as a traceback."""

from collections.abc import Iterable


class TexelscopeError(Exception):
    """A fault whose message is written for the user."""


class InputError(TexelscopeError, ValueError):
    """A bad file, name or option. The command exits with 2."""


class FatalInputError(InputError):
    """A fault in one of a model's files that ends the whole load: no placeholder stands in for it."""


class OpenGLError(TexelscopeError, RuntimeError):
    """No usable OpenGL. The command exits with 3."""


class NoDisplayError(TexelscopeError):
    """There is no screen to open a window on."""


class TexelscopeWarning(UserWarning):
    """Something was missing or repaired, and the picture was made all the same."""


def unknown(what: str, name: str, valid: Iterable[str]) -> InputError:
    """The error for a name outside `valid`, with the nearest valid one."""
    import difflib

    names = list(valid)
    close = difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.6)
    hint = f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(names)}"
    return InputError(f"unknown {what} '{name}'; {hint}")


def one_line(message: object) -> str:
    """Control characters, as from a file's name, spelled out so that they cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(message))
