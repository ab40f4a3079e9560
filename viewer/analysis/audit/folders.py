"""The models and images in a folder."""

import os
from collections.abc import Callable
from pathlib import Path

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.names import IMAGE_SUFFIXES, MODEL_SUFFIXES

_JUNK = ("__MACOSX", "node_modules")


def assets_in(folder: Path, unreadable: Callable[[str], None]) -> list[Path]:
    """At any depth, models first. Passes over hidden entries, and links to folders, which may loop."""
    found: list[Path] = []
    waiting, seen = [folder], 0
    while waiting:
        current = waiting.pop()
        try:
            with os.scandir(current) as entries:
                for entry in entries:
                    if (seen := seen + 1) > limits.FOLDER_ENTRIES:
                        raise _too_many(folder, f"{limits.FOLDER_ENTRIES:,} files and folders")
                    path = current / entry.name
                    if entry.name.startswith(".") or entry.name in _JUNK:
                        continue
                    if entry.is_dir(follow_symlinks=False):
                        waiting.append(path)
                    elif path.suffix.lower() in (*MODEL_SUFFIXES, *IMAGE_SUFFIXES):
                        found.append(path)
        except OSError as error:
            if current == folder:
                raise InputError(f"{folder}: {error.strerror}") from None
            unreadable(f"{current}: {error.strerror}")
    if len(found) > limits.FOLDER_ASSETS:
        raise _too_many(folder, f"{limits.FOLDER_ASSETS:,} models and images")
    if not found:
        raise InputError(f"{folder}: this folder holds no model ({', '.join(MODEL_SUFFIXES)}) and no image")
    return sorted(found, key=lambda path: (path.suffix.lower() not in MODEL_SUFFIXES, path))


def _too_many(folder: Path, limit: str) -> InputError:
    return InputError(f"{folder}: is over the limit of {limit}; audit its folders one at a time")
