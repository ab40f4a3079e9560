"""An export's folder: each picture under its lesson's name, small, and written once."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from PIL import Image

from viewer.errors import InputError
from viewer.output.animations import save_animation
from viewer.output.compact import compact
from viewer.output.files import check_writable, whole_file
from viewer.output.pictures import save_picture
from viewer.tour.page import PAGE_MARK

# What a file holds only if an export wrote it.
_MARKS = {
    ".html": PAGE_MARK.encode(),
    ".png": b"Command\0texelscope tour ",
    ".webp": b">texelscope tour ",
    ".avif": b">texelscope tour ",
    ".wav": b"texelscope tour ",
}


class Folder:
    """Pictures are compact, unless `is_lossless` or an earlier export left an exact one to refresh."""

    def __init__(self, path: Path, is_lossless: bool) -> None:
        self.path, self._is_lossless = path, is_lossless
        self._written: dict[object, str] = {}  # names, by what the files hold

    def names_for(self, stem: str, moves: bool = False) -> list[str]:
        """Those that a picture may get: a compact one's depends on its pixels."""
        exact = stem + (".webp" if moves else ".png")
        if self._is_lossless or os.path.lexists(self.path / exact):
            return [exact]
        return [f"{stem}.webp", f"{stem}.avif"]

    def prepare(self, names: Iterable[str]) -> None:
        if os.path.lexists(self.path) and not os.path.isdir(self.path):  # noqa: PTH112 (Path.is_dir can raise)
            raise InputError(f"{self.path}: cannot export there: it is not a folder")
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            for path in (self.path / name for name in names):
                check_writable(path)
                if path.exists() and _MARKS[path.suffix] not in path.read_bytes():
                    raise InputError(
                        f"{path}: not replacing a file that no tour wrote; choose another folder"
                    )
        except OSError as error:
            raise InputError(
                f"{error.filename or self.path}: cannot export there: {error.strerror}"
            ) from None

    def write(self, name: str, data: bytes) -> str:
        """Gives the file's name: that of an earlier one, if that was the same."""
        if (key := hashlib.sha256(data).digest()) not in self._written:
            with whole_file(self.path / name) as file:
                file.write(data)
        return self._written.setdefault(key, name)

    def save(
        self,
        stem: str,
        frames: list[Image.Image],
        command: str,
        seconds: float = 0.0,
        is_diagram: bool = False,
    ) -> str:
        """Gives the file's name: that of an earlier picture, if that was the same."""
        name, *others = self.names_for(stem, moves=len(frames) > 1)
        key = frames[0].size, seconds, *(hashlib.sha256(frame.tobytes()).digest() for frame in frames)
        if others and key in self._written:
            return self._written[key]
        if others:
            data, suffix = compact(frames, command, seconds, is_diagram)
            name = self.write(stem + suffix, data)
        elif len(frames) > 1:
            save_animation(frames, self.path / name, seconds, command)
        else:
            save_picture(frames[0], self.path / name, command)
        self._written[key] = name
        return name

    def remove_outdated(self, names: Iterable[str]) -> None:
        """Of the pictures that `prepare` found to be an export's, those now under another name."""
        for name in set(names) - set(self._written.values()):
            if name.endswith((".webp", ".avif")) and not self._is_lossless:
                with suppress(OSError):
                    (self.path / name).unlink()
