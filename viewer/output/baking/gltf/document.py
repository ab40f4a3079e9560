"""A glTF document with all its data in one buffer, so that it needs no other file."""

import base64
import copy
import json
import struct
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from viewer.loaders.files import read_bytes
from viewer.loaders.gltf.container import Container, embedded_bytes
from viewer.loaders.gltf.records import Invalid, Record
from viewer.loaders.log import LoadLog
from viewer.loaders.names import names_tiles

Json = dict[str, Any]
_MEDIA_TYPES = (
    (0, b"\x89PNG", "image/png"),
    (0, b"\xff\xd8", "image/jpeg"),
    (0, b"\xabKTX 20", "image/ktx2"),
    (0, b"DDS ", "image/vnd-ms.dds"),
    (8, b"WEBP", "image/webp"),
    (4, b"ftyp", "image/avif"),
)
_ANY_BYTES = "application/octet-stream"


def objects(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Json]]:
    """Every JSON object, with the keys that lead to it. Extras are the user's own, and are passed over."""
    if isinstance(value, dict):
        yield path, value
        for key, each in list(value.items()):
            if key != "extras":
                yield from objects(each, (*path, key))
    elif isinstance(value, list):
        for each in value:
            yield from objects(each, path)


def is_index(value: object) -> bool:
    return type(value) is int or (type(value) is float and value.is_integer())


def media_type(data: bytes) -> str | None:
    return next((name for at, mark, name in _MEDIA_TYPES if data.startswith(mark, at)), None)


def _data_uri(data: bytes | bytearray) -> str:
    return f"data:{_ANY_BYTES};base64,{base64.b64encode(data).decode()}"


def _ranges(root: Json) -> list[Json]:
    """Buffer views, and what extensions such as meshopt's write in the same form."""
    return [each for _, each in objects(root) if is_index(each.get("buffer")) and "byteLength" in each]


@dataclass
class Document:
    """`binary` is buffer 0. Any other buffer has no data: it is the fallback of compressed views."""

    root: Json
    binary: bytearray = field(default_factory=bytearray)

    def add(self, table: str, item: Json) -> int:
        self.root.setdefault(table, []).append(item)
        return len(self.root[table]) - 1

    def store(self, data: bytes) -> Json:
        """The fields of a buffer view of the data."""
        self.binary += bytes(-len(self.binary) % 4)
        view = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(data)}
        self.binary += data
        self.root.setdefault("buffers", [{}])[0]["byteLength"] = len(self.binary)
        return view

    def opened(self, path: Path, log: LoadLog) -> Container:
        """A copy for the loader, which later edits do not reach."""
        return Container(path, log, Record(copy.deepcopy(self.root), ""), memoryview(bytes(self.binary)))

    def compact(self) -> None:
        """Drops the bytes that no view holds."""
        old, self.binary = self.binary, bytearray()
        self._take(memoryview(old), [each for each in _ranges(self.root) if each["buffer"] == 0])

    def _take(self, data: memoryview, ranges: list[Json]) -> None:
        """Moves ranges of `data` into the buffer. They keep their alignment, and any overlap."""
        spans: list[list[int]] = []
        for start, length in sorted((int(e.get("byteOffset") or 0), int(e["byteLength"])) for e in ranges):
            if spans and start <= spans[-1][1]:
                spans[-1][1] = max(spans[-1][1], start + length)
            else:
                spans.append([start - start % 4, start + length])
        starts = [start for start, _ in spans]
        shifts = [self.store(bytes(data[start:end]))["byteOffset"] - start for start, end in spans]
        for each in ranges:
            start = int(each.get("byteOffset") or 0)
            each.update(buffer=0, byteOffset=start + shifts[bisect_right(starts, start) - 1])

    def as_gltf(self) -> bytes:
        first, *rest = self.root["buffers"]
        root = self.root | {"buffers": [first | {"uri": _data_uri(self.binary)}, *rest]}
        return json.dumps(root, indent=2).encode() + b"\n"

    def as_glb(self) -> bytes:
        text = json.dumps(self.root, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        padding = bytes(-len(self.binary) % 4)
        size = len(self.binary) + len(padding)
        if (total := 28 + len(text) + size) >= 1 << 32:
            raise Invalid("is over the 4 GiB that a .glb can hold")
        head = struct.pack("<4sIII4s", b"glTF", 2, total, len(text), b"JSON")
        return b"".join([head, text, struct.pack("<I4s", size, b"BIN\0"), self.binary, padding])


def read_document(container: Container) -> Document:
    document = Document(copy.deepcopy(container.root.fields))
    _merge_buffers(document, container)
    _embed_images(document, container)
    for path, each in objects(document.root):
        # Such as the sounds and light profiles of extensions.
        is_link = "extensions" in path and isinstance(each.get("uri"), str) and ":" not in each["uri"]
        if is_link and (found := container.companions.require(container.file_name(each["uri"]))):
            each["uri"] = _data_uri(read_bytes(found))
    return document


def _merge_buffers(document: Document, container: Container) -> None:
    root, held = document.root, dict[int, list[Json]]()
    for each in _ranges(root):
        held.setdefault(Record(each, "a buffer view", container.root).index("buffer", "buffers"), []).append(
            each
        )
    buffers = container.root.records("buffers")
    stored = [at for at, each in enumerate(buffers) if "uri" in each or not (at or _is_fallback(each))]
    first = buffers[stored[0]].fields if stored else {}
    root["buffers"] = [{key: value for key, value in first.items() if key in ("name", "extras")}]
    if first.get("extensions") and not _is_fallback(buffers[stored[0]]):
        root["buffers"][0]["extensions"] = first["extensions"]
    for index, ranges in sorted(held.items()):
        if index not in stored:
            number = document.add("buffers", buffers[index].fields)
            for each in ranges:
                each["buffer"] = number
            continue
        records = [Record(each, "a buffer view") for each in ranges]
        end = max(each.integer("byteOffset", 0) + each.integer("byteLength") for each in records)
        whole = Record({"buffer": index, "byteLength": end}, "a buffer view", container.root)
        document._take(container.view_bytes(whole), ranges)


def _is_fallback(buffer: Record) -> bool:
    return any(name.endswith("_meshopt_compression") for name in buffer.child("extensions").fields)


def _embed_images(document: Document, container: Container) -> None:
    views: dict[bytes, int] = {}
    for record, image in zip(
        container.root.records("images"), document.root.get("images") or [], strict=True
    ):
        if "uri" not in record:
            continue
        if (data := embedded_bytes(record)) is None:
            name = container.file_name(record.text("uri"))
            if names_tiles(name):
                raise Invalid(f"{record.where} names a UDIM set, which a glTF file cannot hold")
            if (found := container.companions.find(name)) is None:
                container.warn(f"{record.where} is missing, so the result still names its file")
                continue
            data = read_bytes(found)
            image.setdefault("name", found.name)
        if not data:
            continue
        if data not in views:
            views[data] = document.add("bufferViews", document.store(data))
        del image["uri"]
        image.update(bufferView=views[data], mimeType=media_type(data) or image.get("mimeType", _ANY_BYTES))
