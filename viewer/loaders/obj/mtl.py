"""Wavefront MTL: the materials that an OBJ file names. Only those in use have their images read."""

import re
import unicodedata
from dataclasses import replace
from functools import partial
from pathlib import Path

from viewer import limits
from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.loaders.files import check_file
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions, placeholder
from viewer.loaders.obj.library import Definition, Map, Report, read_library
from viewer.loaders.obj.maps import Maps
from viewer.loaders.obj.options import Derived
from viewer.loaders.obj.surface import build_material
from viewer.loaders.tables import plain_material
from viewer.loaders.text import decode_name, file_spellings, quoted, without_comment
from viewer.scene.material import Material, Slot

# What exporters write for a face that has no material.
_NO_MATERIAL = {"", "(null)", "none", "default"}


class Materials:
    """The libraries of one model. `libraries` holds the text after each 'mtllib'."""

    def __init__(self, model: Path, log: LoadLog, libraries: list[bytes]) -> None:
        self._model, self._log = model, log
        self._companions = Companions(model, log)
        self._definitions: dict[tuple[int, str], Definition] = {}
        self._derived: Derived = {}
        self._named = bool(libraries)
        self._incomplete = False
        self._paths: set[Path] = set()
        if sum(max(text.lower().count(b".mtl"), 1) for text in libraries) > limits.MATERIAL_LIBRARIES:
            raise InputError(f"{model}: over the limit of {limits.MATERIAL_LIBRARIES:,} material libraries")
        for text in libraries:
            for name in self._library_names(text):
                self._read(self._companions.require(self._spelling(name)))

    def get(self, name: bytes, *, colored: bool = False) -> Material:
        """The named material, or a stand-in; `colored` says that the mesh has vertex colours to show."""
        if name and not self._named:
            self._named = True
            if beside := self._companions.find(f"{self._model.stem}.mtl"):
                self._read(beside)
        for key in _keys(name):
            if key in self._definitions:
                return self._build(self._definitions[key])
        label = decode_name(name)
        if self._incomplete and (name or not (self._definitions or colored)):
            return Material(label or "default", slots={"base": Slot(placeholder())})
        if label.lower() not in _NO_MATERIAL:
            self._log.warn(f"{self._model}: no library defines the material {quoted(name)}")
        return replace(plain_material(colored=colored), name=label or "default")

    def unchosen(self, *, colored: bool) -> Material:
        """For a model that has no 'usemtl' at all."""
        names = list(dict.fromkeys(definition.name for definition in self._definitions.values()))
        cause = f"{self._model}: no 'usemtl' chooses a material"
        if len(names) == 1:
            self._log.warn(f"{cause}, so the library's only one, {quoted(names[0])}, is used")
            return self.get(names[0])
        if names:
            self._log.warn(f"{cause}, and the library has {len(names):,}, so none was chosen")
        return self.get(b"", colored=colored)

    def _library_names(self, text: bytes) -> list[bytes]:
        """Spaces part several names, and also stand inside them."""
        if self._companions.find(self._spelling(text)) and text.lower().count(b".mtl") < 2:
            return [text]
        text = without_comment(text)
        names = re.split(rb"(?i)(?<=\.mtl) +|(?<=\.mtl[\"']) +", text)
        if len(names) == 1 and all(self._companions.find(self._spelling(word)) for word in text.split()):
            return text.split()
        return names

    def _read(self, path: Path | None) -> None:
        if path is None:
            self._incomplete = True
            return
        if path.resolve() in self._paths:
            return
        self._paths.add(path.resolve())
        try:
            check_file(path, limits.LIBRARY_BYTES)
        except FatalInputError:
            raise
        except InputError as error:
            self._log.warn(str(error))
            self._incomplete = True
            return
        for definition in read_library(path, self._log):
            for key in _keys(definition.name):
                self._definitions.setdefault(key, definition)

    def _spelling(self, name: bytes, beside: Path | None = None) -> str:
        found = (text for text in file_spellings(name) if self._companions.find(text, beside=beside))
        return next(found, decode_name(name))

    def _image(self, definition: Definition, texture: Map, color: bool) -> Image | None:
        folder = definition.source.parent
        return self._companions.image(self._spelling(texture.file, folder), beside=folder, color=color)

    def _build(self, definition: Definition) -> Material:
        report = Report(definition, self._log)
        maps = Maps(definition, report, partial(self._image, definition), self._derived)
        return build_material(definition, maps, report)


def _keys(name: bytes) -> list[tuple[int, str]]:
    """A name's readings, the strictest first: 'Material #25' is a name, but 'red # the roof' is 'red'."""
    loose = [
        " ".join(unicodedata.normalize("NFC", decode_name(text)).strip("\"'").split()).casefold()
        for text in (name, without_comment(name) if not re.search(rb"#\d", name) else name)
    ]
    return list(enumerate([decode_name(name), *loose]))
