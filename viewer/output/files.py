"""Writing files so that each appears whole or not at all."""

import itertools
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from viewer.errors import InputError


def check_writable(path: Path) -> None:
    """Fails early, before time is spent on what would go there."""
    if os.path.lexists(path) and not os.path.isfile(path):  # noqa: PTH113 (Path.is_file can raise)
        raise InputError(f"{path}: cannot write there: it is not a regular file")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(f"{path}: cannot write there: the folder {path.parent} does not exist")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{path}: cannot write there: permission denied")


def check_report_path(name: str) -> None:
    """A slip of the shell must not write a page over a model or a filter."""
    if Path(name).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{name}: the report must be an .html file")
    check_writable(Path(name))


def check_not_input(path: Path, inputs: Iterable[Path]) -> None:
    """`render chair.obj -o chair.png` must not replace the chair's own texture."""
    for each in inputs:
        with suppress(OSError):
            if path.samefile(each):
                raise InputError(f"{path}: the scene is made from this file; write to another name")


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the name `path` only once the block has ended well."""
    check_writable(path)
    real = path.resolve()
    partial = real.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        with partial.open("xb") as file:
            yield file
        partial.replace(real)
    except OSError as error:
        raise InputError(f"{path}: cannot write there: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def unused_name(stem: str, suffix: str = ".png") -> Path:
    """A name in the current folder that no file has."""
    names = (Path(f"{stem}-{number:03}{suffix}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))
