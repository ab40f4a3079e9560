"""The JSON of a .gltf or .glb file, and the bytes that it points to."""

import base64
import json
import re
import struct
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes

from viewer import limits
from viewer.loaders.files import check_file, decode_text, read_bytes, without_wide_encoding
from viewer.loaders.gltf.meshopt_views import MeshoptViews, compression_of
from viewer.loaders.gltf.records import Invalid, Record, brief
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions

EXTENSIONS = (
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
)
# Safe to pass over even when required: we bring our own lights, and show the default materials at rest.
_NEEDLESS = (
    "EXT_lights_ies",
    "EXT_lights_image_based",
    "KHR_animation_pointer",
    "KHR_lights_punctual",
    "KHR_materials_variants",
    "KHR_xmp_json_ld",
)


class Container:
    """An opened .gltf or .glb: its JSON, and its buffers, each read on first use."""

    def __init__(self, path: Path, log: LoadLog, root: Record, binary: memoryview | None) -> None:
        self.path, self.log, self.root = path, log, root
        self.companions = Companions(path, log)
        self._binary = binary
        self._buffers: dict[int, memoryview] = {}
        self._files: dict[Path, bytes] = {}
        self._meshopt = MeshoptViews()

    def warn(self, message: str) -> None:
        self.log.warn(f"{self.path}: {message}")

    def view_bytes(self, view: Record) -> memoryview:
        if packing := compression_of(view):
            self.log.note(f"{self.path}: its meshes are compressed with meshopt")
            return self._meshopt.read(view, packing, self._stored_bytes)
        return self._stored_bytes(view)

    def _stored_bytes(self, view: Record) -> memoryview:
        index = view.index("buffer", "buffers")
        if index not in self._buffers:
            self._buffers[index] = self._buffer(index)
        buffer, start = self._buffers[index], view.integer("byteOffset", 0)
        end = start + view.integer("byteLength")
        if end > len(buffer):
            raise Invalid(f"{view.where} ends at byte {end:,}, but buffers[{index}] has {len(buffer):,}")
        return buffer[start:end]

    def file_name(self, uri: str) -> str:
        """The URI less its escapes, query and fragment, unless a file has the %, ? or # in its own name."""
        whole, bare = unquote(uri), re.split("[?#]", uri, maxsplit=1)[0] or uri
        names = list(dict.fromkeys([whole, uri, unquote(bare), bare]))
        found = (name for name in names if len(names) == 1 or self.companions.find(name))
        return next(found, unquote(bare))

    def _buffer(self, index: int) -> memoryview:
        buffer = self.root.item("buffers", index)
        length, source = buffer.integer("byteLength"), "its data"
        data: bytes | memoryview | None
        if "uri" not in buffer:
            if index or self._binary is None:
                raise Invalid(f"{buffer.where} has no uri, and no binary chunk stands in for one")
            data = self._binary
        elif (data := embedded_bytes(buffer)) is None:
            name = self.file_name(buffer.text("uri"))
            found = self.companions.find(name)
            if found is None:
                raise Invalid(f"{buffer.where}: {self.companions.why_missing(name)}")
            source, key = found.name, found.resolve()
            if key not in self._files:
                size = check_file(found)
                if size < length:
                    raise _truncated(buffer, source, size)
                self._files[key] = read_bytes(found)
            data = self._files[key]
        if len(data) < length:
            raise _truncated(buffer, source, len(data))
        return memoryview(data)[:length]


def open_container(path: Path, log: LoadLog) -> Container:
    log.files.add(path)
    if (head := read_bytes(path, first=20)).startswith(b"glTF"):
        _glb_length(head, check_file(path))
    data = read_bytes(path)
    text, binary = _split_glb(data) if data.startswith(b"glTF") else (data, None)
    root = Record(_parse(text), "")
    if not _is_unicode(text):
        log.warn(f"{path}: its JSON is not UTF-8, as glTF requires; names are read as Windows-1252")
    if "asset" not in root:
        raise Invalid("not a glTF file: its JSON has no 'asset'")
    asset = root.child("asset")
    version = asset.text("version")
    if version.partition(".")[0] != "2" or asset.text("minVersion", "2.0") != "2.0":
        raise Invalid(f"glTF version {brief(asset.text('minVersion', version))} is not supported, only 2.0")
    required = root.items("extensionsRequired")
    unknown = [name for name in required if name not in EXTENSIONS + _NEEDLESS]
    # A material without its extension is still the right textures on the right triangles.
    if lacking := [brief(name) for name in unknown if not str(name).startswith("KHR_materials_")]:
        raise Invalid(f"requires {', '.join(lacking[:8])}, which is not supported; export it without that")
    # In the words used for a material that has one, so that it is said once.
    for name in unknown[:8]:
        log.warn(f"{path}: {brief(name)} is not supported; its materials are shown without it")
    if ignored := [name for name in _NEEDLESS if name in required]:
        log.warn(f"{path}: ignored {', '.join(ignored)}; the meshes and textures are not affected")
    return Container(path, log, root, binary)


def embedded_bytes(record: Record) -> bytes | None:
    """The content of the record's URI, if that is a data: URI."""
    uri = record.text("uri")
    if uri[:5].lower() != "data:":
        return None
    head, _, body = uri.partition(",")
    try:
        if not head.lower().endswith(";base64"):
            return unquote_to_bytes(body)
        # Lines may be wrapped, and the padding escaped or left off.
        packed = "".join(unquote(body).split())
        return base64.b64decode(packed + "=" * (-len(packed) % 4), b"-_", validate=True)
    except ValueError:
        raise Invalid(f"{record.place('uri')} is not valid base64") from None


def _truncated(buffer: Record, source: str, size: int) -> Invalid:
    length = buffer.integer("byteLength")
    return Invalid(f"{buffer.where} claims {length:,} bytes, but {source} is truncated at {size:,}")


def _glb_length(head: bytes, size: int) -> int:
    if len(head) < 20:
        raise Invalid("the GLB header is truncated")
    version, length = struct.unpack_from("<II", head, 4)
    if version != 2:
        raise Invalid(f"GLB version {version} is not supported, only 2")
    if length > size:
        raise Invalid(f"the file is truncated: its header claims {length:,} bytes, and it has {size:,}")
    return length


def _split_glb(data: bytes) -> tuple[bytes, memoryview | None]:
    length = _glb_length(data, len(data))
    chunks: list[tuple[bytes, memoryview]] = []
    at = 12
    # Only the first two chunks have a meaning.
    while at + 8 <= length and len(chunks) < 2:
        size, kind = struct.unpack_from("<I4s", data, at)
        if at + 8 + size > length:
            raise Invalid(f"the file is truncated: a chunk of {size:,} bytes runs past its end")
        chunks.append((kind, memoryview(data)[at + 8 : at + 8 + size]))
        at += 8 + size
    if not chunks or chunks[0][0] != b"JSON":
        raise Invalid("the first GLB chunk is not JSON")
    return bytes(chunks[0][1]).rstrip(b"\0"), dict(chunks).get(b"BIN\0")


def _is_unicode(data: bytes) -> bool:
    try:
        without_wide_encoding(data).decode()
    except UnicodeDecodeError:
        return False
    return True


def _parse(data: bytes) -> object:
    # A value of two or three bytes takes some seventy once it is parsed.
    if len(data) > limits.JSON_VALUES and sum(map(data.count, b",[{")) > limits.JSON_VALUES:
        raise Invalid(f"its JSON is over the limit of {limits.JSON_VALUES:,} values")
    try:
        return json.loads(decode_text(data).rstrip("\0\x1a"))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = error.msg.removesuffix(" at") if _is_unicode(data) else "the text is not UTF-8"
        raise Invalid(f"truncated or invalid JSON at {place}: {cause}") from None
    except RecursionError:
        raise Invalid("its JSON is nested too deeply") from None
    except ValueError:
        raise Invalid("its JSON holds a number with too many digits") from None
