"""Finding the files that a model names, however the machine that wrote it spelled them."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.loaders.files import archive_of, archived_files, is_archive, is_file, list_folder
from viewer.loaders.images import load_model_image
from viewer.loaders.images.stand_ins import placeholder
from viewer.loaders.log import LoadLog
from viewer.loaders.names import IMAGE_SUFFIXES, names_tiles, tiles_among
from viewer.scene.tiles import Tile, tile_set

__all__ = ["TEXTURE_FOLDERS", "Companions", "placeholder"]

TEXTURE_FOLDERS = ("textures", "texture", "tex", "images", "maps", "materials", "../textures")
# A URL, a network share or a device namespace. Even asking whether one exists can reach the network.
_REMOTE = re.compile(r"//|/\?\?/|[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_ABSOLUTE = re.compile(r"/|[a-z]:/", re.IGNORECASE)
_LONGEST_NAME = 4096
_LONGEST_TAIL = 8


class Companions:
    """The material libraries, buffers and images of one model."""

    def __init__(self, model: Path, log: LoadLog) -> None:
        self._model = model
        self._log = log
        self._listings: dict[Path, dict[str, list[str]]] = {}
        self._images: dict[Path, Image | None] = {}
        self._sets: dict[tuple[Path, ...], Image | None] = {}
        self._archive = archive_of(model)

    def find(self, name: str, *, beside: Path | None = None) -> Path | None:
        """The regular local file that `name` means, if any. `beside` is a folder to try first."""
        text = _tidy(name)
        found = next(iter(self._tiles(text, beside).values()), None) or self._search(text, beside)
        if found:
            self._log.files.add(found)
        elif not self._archive and _is_usable(text):
            # Where a user would put the missing file: its arrival is a reason to load again.
            for folder in self._homes(beside):
                self._log.files.add(folder / text.rpartition("/")[2])
                if not _REMOTE.match(text):
                    self._log.files.add(folder / text)
        return found

    def require(self, name: str, *, beside: Path | None = None) -> Path | None:
        """As `find`, with a warning if there is no such file."""
        found = self.find(name, beside=beside)
        if found is None:
            self._log.warn(f"{self._model}: {self.why_missing(name, beside=beside)}")
        return found

    def why_missing(self, name: str, *, beside: Path | None = None) -> str:
        text = _tidy(name)
        shown = _shown(name)
        homes = " and ".join(str(folder.absolute()) for folder in self._homes(beside))
        places = f"looked in {homes}, and there in {', '.join(TEXTURE_FOLDERS)}"
        if self._archive:
            return f"cannot find '{shown}' anywhere in {self._archive}"
        if _REMOTE.match(text):
            return f"'{shown}' is not a local file, so it is not fetched; for a copy, {places}"
        return f"cannot find '{shown}'; {places}"

    def image(self, name: str, *, beside: Path | None = None, color: bool = True) -> Image | None:
        """The named image, read once however often it is named; None, with a warning, if that fails."""
        text = _tidy(name)
        for each in self._with_other_suffixes(text, beside):
            tiles = self._tiles(each, beside)
            if path := next(iter(tiles.values()), None) or self._search(each, beside):
                if each != text:
                    self.find(name, beside=beside)  # watches for the named file
                    self._log.warn(f"{self._model}: cannot find '{_shown(name)}'; using {path} instead")
                return self._tile_set(each, tiles, color) if tiles else self._load(path, color)
        self.require(name, beside=beside)
        return None

    def _tile_set(self, text: str, paths: dict[Tile, Path], color: bool) -> Image | None:
        key = tuple(paths.values())
        if key not in self._sets:
            self._log.files.add(key[0].parent)  # a folder changes when a tile is added to it
            tiles = {tile: image for tile, path in paths.items() if (image := self._load(path, color))}
            self._sets[key] = tile_set(text.rpartition("/")[2], tiles) if tiles else None
        return self._sets[key]

    def _load(self, path: Path, color: bool) -> Image | None:
        key = path.resolve()
        if key not in self._images:
            try:
                self._images[key] = load_model_image(path, self._log, color=color)
            except FatalInputError:
                raise
            except InputError as error:
                self._log.warn(str(error))
                self._images[key] = None
        return self._images[key]

    def _search(self, text: str, beside: Path | None) -> Path | None:
        matches = (self._match(folder, parts) for folder, parts in self._candidates(text, beside))
        return next(filter(None, matches), None)

    def _tiles(self, text: str, beside: Path | None) -> dict[Tile, Path]:
        """The files of a UDIM set, from the first place that has any."""
        if not names_tiles(text.rpartition("/")[2]):
            return {}
        for home, parts in self._candidates(text, beside):
            for folder in self._places(home, parts[:-1]):
                listing = self._listing(folder)
                tiles = tiles_among(unicodedata.normalize("NFD", parts[-1]), listing)
                if tiles:
                    return {tile: folder / listing[name][0] for tile, name in tiles.items()}
        return {}

    def _with_other_suffixes(self, text: str, beside: Path | None) -> Iterator[str]:
        """The name, then its likely readings if the textures were converted after the model was written."""
        yield text
        stem = _stem(text)
        if names_tiles(text):
            yield from (stem + suffix for suffix in IMAGE_SUFFIXES)
            return
        leaf = _fold(stem.rpartition("/")[2])
        for home, parts in self._candidates(text, beside):
            for listing in map(self._listing, self._places(home, parts[:-1])):
                yield from (stem + suffix for suffix in IMAGE_SUFFIXES if leaf + suffix in listing)

    @cached_property
    def _archived_folders(self) -> dict[str, dict[Path, None]]:
        """The folders of the zips round the model, nearest first, by their files' stems; "" has them all."""
        homes = set(self._model.parents)
        files = [path for each in self._model.parents if is_archive(each) for path in archived_files(each)]
        folders: dict[str, dict[Path, None]] = {}
        for path in sorted(files, key=lambda path: -len(homes.intersection(path.parents))):
            for key in ("", _fold(_stem(path.name))):
                folders.setdefault(key, {})[path.parent] = None
        return folders

    def _homes(self, beside: Path | None) -> list[Path]:
        return list(dict.fromkeys(folder for folder in (beside, self._model.parent) if folder is not None))

    def _candidates(self, text: str, beside: Path | None) -> Iterator[tuple[Path, Sequence[str]]]:
        """Folders and paths within them, the most literal reading first."""
        homes = self._homes(beside)
        parts = [part for part in text.split("/") if part not in ("", ".")]
        if not parts or not _is_usable(text):
            return
        if _REMOTE.match(text):
            parts = parts[1:] or parts
        elif not _ABSOLUTE.match(text):
            yield from ((home, parts) for home in homes)
        elif Path(text).is_absolute() and not self._archive:
            yield Path(Path(text).anchor), Path(text).parts[1:]
        # A path from another machine often ends in folders that came along with the model.
        for start in range(max(0, len(parts) - _LONGEST_TAIL), len(parts)):
            if ":" not in parts[start] or start == len(parts) - 1:
                yield from ((home, parts[start:]) for home in homes)
        for folder in (*TEXTURE_FOLDERS, self._model.stem):
            yield from ((home, [*folder.split("/"), parts[-1]]) for home in homes)
        if self._archive:
            key = "" if names_tiles(parts[-1]) else _fold(_stem(parts[-1]))
            yield from ((folder, parts[-1:]) for folder in self._archived_folders.get(key, ()))

    def _match(self, folder: Path, parts: Sequence[str]) -> Path | None:
        exact = folder.joinpath(*parts)
        if not self._archive and os.path.isfile(exact):  # noqa: PTH113 (Path.is_file raises on long names)
            return exact
        return next(filter(is_file, self._places(folder, parts)), None)

    def _places(self, folder: Path, parts: Sequence[str]) -> list[Path]:
        # All spellings are followed, since "Tex" and "tex" may both exist; links could make them endless.
        places = [folder]
        for part in parts:
            places = [step for place in places for step in self._steps(place, part)][:16]
        return places

    def _steps(self, folder: Path, part: str) -> list[Path]:
        if part != "..":
            entries = self._listing(folder).get(_fold(part), ())
            return [folder / entry for entry in sorted(entries, key=lambda entry: entry != part)]
        if not self._archive:
            return [folder / part]
        return [] if folder == self._archive else [folder.parent]

    def _listing(self, folder: Path) -> dict[str, list[str]]:
        if folder not in self._listings:
            listing = self._listings[folder] = {}
            for entry in sorted(list_folder(folder)):
                # Under an ASCII locale, a UTF-8 name is listed as escaped bytes.
                name = entry.encode(errors="surrogateescape").decode(errors="surrogateescape")
                listing.setdefault(_fold(name), []).append(entry)
        return self._listings[folder]


def _is_usable(text: str) -> bool:
    return 0 < len(text) <= _LONGEST_NAME and "\0" not in text


def _stem(text: str) -> str:
    return re.sub(r"\.[a-z0-9]{1,5}$", "", text, flags=re.IGNORECASE)


def _shown(name: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in name.strip()[:200])


def _tidy(name: str) -> str:
    text = name.strip()
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1].strip()
    return re.sub(r"^file://(?:localhost)?(?:/(?=[a-z]:)|(?=/))", "", text.replace("\\", "/"), flags=re.I)


def _fold(name: str) -> str:
    """macOS stores accents apart from their letters; Windows and macOS ignore case."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold())
