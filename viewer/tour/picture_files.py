"""An export's folder: each picture under its lesson's name, small, and written once."""

import hashlib
import io
import os
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from viewer.errors import InputError
from viewer.output.animations import save_animation, webp_note
from viewer.output.files import check_writable, whole_file
from viewer.output.pictures import save_picture
from viewer.tour.page import PAGE_MARK

# What a file holds only if an export wrote it.
_MARKS = {
    ".html": PAGE_MARK.encode(),
    ".png": b"Command\0texelscope tour ",
    ".webp": b">texelscope tour ",
    ".wav": b"texelscope tour ",
}


def _webp(picture: Image.Image, command: str, is_diagram: bool) -> bytes:
    buffer = io.BytesIO()
    options = {"quality": 75} if is_diagram else {"lossless": True, "quality": 50}
    picture.save(buffer, "WEBP", xmp=webp_note(command), **options)
    return buffer.getvalue()


class Folder:
    """Stills are WebP, unless `wants_png` or an earlier export left a PNG to which something may link."""

    def __init__(self, path: Path, wants_png: bool) -> None:
        self.path, self._wants_png = path, wants_png
        self._names: dict[object, str] = {}  # by what the files hold

    def name_of(self, stem: str, moves: bool = False) -> str:
        is_png = not moves and (self._wants_png or os.path.lexists(self.path / f"{stem}.png"))
        return stem + (".png" if is_png else ".webp")

    def prepare(self, names: Sequence[str]) -> None:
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

    def save(
        self,
        stem: str,
        frames: list[Image.Image],
        command: str,
        seconds: float = 0.0,
        is_diagram: bool = False,
    ) -> str:
        """Gives the file's name: that of an earlier picture, if it was the same."""
        key = frames[0].size, seconds, *(hashlib.sha256(frame.tobytes()).digest() for frame in frames)
        path = self.path / self.name_of(stem, moves=len(frames) > 1)
        if key in self._names and not path.exists():
            return self._names[key]
        if len(frames) > 1:
            save_animation(frames, path, seconds, command)
        elif path.suffix == ".png":
            save_picture(frames[0], path, command)
        else:
            with whole_file(path) as file:
                file.write(_webp(frames[0], command, is_diagram))
        return self._names.setdefault(key, path.name)
