"""Finding the files that a model names, however the machine that wrote it spelled them."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog

TEXTURE_FOLDERS = ("textures", "texture", "tex", "images", "maps", "materials", "../textures")
# A URL, a network share or a device namespace. Even asking whether one exists can reach the network.
_REMOTE = re.compile(r"//|/\?\?/|[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_ABSOLUTE = re.compile(r"/|[a-z]:/", re.IGNORECASE)
_LONGEST_NAME = 4096
_LONGEST_TAIL = 8


@cache
def placeholder() -> Image:
    """Stands in for a texture that is missing: a muted magenta check that no artist would have meant."""
    y, x = np.indices((64, 64))
    palette = np.array([(214, 208, 218), (196, 92, 178)], np.uint8)
    return Image("missing texture", palette[(x // 8 + y // 8) % 2])


class Companions:
    """The material libraries, buffers and images of one model."""

    def __init__(self, model: Path, log: LoadLog) -> None:
        self._model = model
        self._log = log
        self._listings: dict[Path, dict[str, list[str]]] = {}
        self._images: dict[Path, Image | None] = {}

    def find(self, name: str, *, beside: Path | None = None) -> Path | None:
        """The regular local file that `name` means, if any. `beside` is a folder to try first."""
        text = _tidy(name)
        if not text or len(text) > _LONGEST_NAME or "\0" in text:
            return None
        for folder, parts in self._candidates(text, beside):
            if found := self._match(folder, parts):
                self._log.files.add(found)
                return found
        # Where a user would put the missing file: its arrival is a reason to load again.
        for folder in self._homes(beside):
            self._log.files.add(folder / text.rpartition("/")[2])
            if not _REMOTE.match(text):
                self._log.files.add(folder / text)
        return None

    def require(self, name: str, *, beside: Path | None = None) -> Path | None:
        """As `find`, with a warning if there is no such file."""
        found = self.find(name, beside=beside)
        if found is None:
            self._log.warn(f"{self._model}: {self.why_missing(name, beside=beside)}")
        return found

    def why_missing(self, name: str, *, beside: Path | None = None) -> str:
        text = _tidy(name)
        shown = "".join(c if c.isprintable() else "?" for c in name.strip()[:200])
        homes = " and ".join(str(folder.absolute()) for folder in self._homes(beside))
        places = f"looked in {homes}, and there in {', '.join(TEXTURE_FOLDERS)}"
        if _REMOTE.match(text):
            return f"'{shown}' is not a local file, so it is not fetched; for a copy, {places}"
        return f"cannot find '{shown}'; {places}"

    def image(self, name: str, *, beside: Path | None = None, color: bool = True) -> Image | None:
        """The named image, read once however often it is named; None, with a warning, if that fails."""
        path = self.require(name, beside=beside)
        if path is None:
            return None
        key = path.resolve()
        if key not in self._images:
            try:
                self._images[key] = load_image(path, self._log, color=color)
            except FatalInputError:
                raise
            except InputError as error:
                self._log.warn(str(error))
                self._images[key] = None
        return self._images[key]

    def _homes(self, beside: Path | None) -> list[Path]:
        return list(dict.fromkeys(folder for folder in (beside, self._model.parent) if folder is not None))

    def _candidates(self, text: str, beside: Path | None) -> Iterator[tuple[Path, Sequence[str]]]:
        """Folders and paths within them, the most literal reading first."""
        homes = self._homes(beside)
        parts = [part for part in text.split("/") if part not in ("", ".")]
        if not parts:
            return
        if _REMOTE.match(text):
            parts = parts[1:] or parts
        elif not _ABSOLUTE.match(text):
            yield from ((home, parts) for home in homes)
        elif Path(text).is_absolute():
            yield Path(Path(text).anchor), Path(text).parts[1:]
        # A path from another machine often ends in folders that came along with the model.
        for start in range(max(0, len(parts) - _LONGEST_TAIL), len(parts)):
            if ":" not in parts[start] or start == len(parts) - 1:
                yield from ((home, parts[start:]) for home in homes)
        for folder in (*TEXTURE_FOLDERS, self._model.stem):
            yield from ((home, [*folder.split("/"), parts[-1]]) for home in homes)

    def _match(self, folder: Path, parts: Sequence[str]) -> Path | None:
        exact = folder.joinpath(*parts)
        if os.path.isfile(exact):  # noqa: PTH113 (Path.is_file raises on long names and closed folders)
            return exact
        # All spellings are followed, since "Tex" and "tex" may both exist; links could make them endless.
        places = [folder]
        for part in parts:
            places = [place / entry for place in places for entry in self._spellings(place, part)][:16]
        return next((place for place in places if os.path.isfile(place)), None)  # noqa: PTH113

    def _spellings(self, folder: Path, part: str) -> list[str]:
        if part == "..":
            return [part]
        if folder not in self._listings:
            listing = self._listings[folder] = {}
            try:
                for entry in sorted(path.name for path in folder.iterdir()):
                    # Under an ASCII locale, a UTF-8 name is listed as escaped bytes.
                    name = entry.encode(errors="surrogateescape").decode(errors="surrogateescape")
                    listing.setdefault(_fold(name), []).append(entry)
            except (OSError, ValueError):
                pass
        return sorted(self._listings[folder].get(_fold(part), ()), key=lambda entry: entry != part)


def _tidy(name: str) -> str:
    text = name.strip()
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1].strip()
    return re.sub(r"^file://(?:localhost)?(?:/(?=[a-z]:)|(?=/))", "", text.replace("\\", "/"), flags=re.I)


def _fold(name: str) -> str:
    """macOS stores accents apart from their letters; Windows and macOS ignore case."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold())
