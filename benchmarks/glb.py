"""One mesh as three GLB files: plain, meshopt and Draco, with the usual tools' default precision."""

import json
import struct
from pathlib import Path
from typing import Any

import DracoPy
import meshopt
import numpy as np

from benchmarks.generated import terrain_mesh
from viewer.loaders.geometry import face_normals, smooth_normals

_Json = dict[str, Any]
_Arrays = dict[str, np.ndarray]
_COMPONENTS = {"int8": 5120, "uint16": 5123, "uint32": 5125, "float32": 5126}
_TYPES = {"POSITION": "VEC3", "NORMAL": "VEC3", "TEXCOORD_0": "VEC2", "indices": "SCALAR"}
_DRACO_KINDS = {0: "POSITION", 1: "NORMAL", 3: "TEXCOORD_0"}


class _File:
    """A GLB of one primitive, with an accessor for each array."""

    def __init__(self, arrays: _Arrays) -> None:
        self.binary = b""
        self.views: list[_Json] = []
        self.accessors = [
            {"type": _TYPES[name], "count": len(values), "componentType": _COMPONENTS[values.dtype.name]}
            | {"normalized": values.itemsize < 4}
            for name, values in arrays.items()
        ]
        numbers = {name: number for number, name in enumerate(arrays)}
        self.primitive: _Json = {"indices": numbers.pop("indices"), "attributes": numbers}

    def store(self, content: bytes) -> _Json:
        place = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(content)}
        self.binary += content + bytes(-len(content) % 4)
        return place

    def set_views(self, views: list[_Json]) -> None:
        """One for each accessor."""
        self.views = views
        self.accessors = [each | {"bufferView": number} for number, each in enumerate(self.accessors)]

    def write(self, path: Path, *more_buffers: _Json) -> str:
        root = {
            "asset": {"version": "2.0"},
            "meshes": [{"primitives": [self.primitive]}],
            "accessors": self.accessors,
            "bufferViews": self.views,
            "buffers": [{"byteLength": len(self.binary)}, *more_buffers],
        }
        text = json.dumps(root).encode()
        chunks = ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", self.binary))
        body = b"".join(struct.pack("<I4s", len(chunk), kind) + chunk for kind, chunk in chunks)
        path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)
        return str(path)


def _plain(path: Path, arrays: _Arrays) -> str:
    file = _File(arrays)
    file.set_views([file.store(values.tobytes()) for values in arrays.values()])
    return file.write(path)


def _meshopt(path: Path, arrays: _Arrays) -> str:
    indices, places, _ = meshopt.reorder_mesh(arrays["indices"], triangles=True, optsize=True)
    positions, normals, uvs = (arrays[name][places.argsort()] for name in _DRACO_KINDS.values())
    arrays = {
        "POSITION": meshopt.encode_filter_exp(positions, 14).view(np.float32),
        "NORMAL": meshopt.encode_filter_oct(np.pad(normals, ((0, 0), (0, 1))), 4, 8).view(np.int8),
        "TEXCOORD_0": np.rint(uvs * 4095).astype(np.uint16) * 16,
        "indices": indices,
    }
    file, views, unpacked = _File(arrays), [], 0
    for name, values in arrays.items():
        mode, stride = "TRIANGLES" if name == "indices" else "ATTRIBUTES", values[0].nbytes
        packing = file.store(meshopt.encode_gltf_buffer(values, mode))
        packing |= {"count": len(values), "byteStride": stride, "mode": mode}
        packing["filter"] = {"POSITION": "EXPONENTIAL", "NORMAL": "OCTAHEDRAL"}.get(name, "NONE")
        view = {"buffer": 1, "byteOffset": unpacked, "byteLength": values.nbytes, "byteStride": stride}
        views.append(view | {"extensions": {"EXT_meshopt_compression": packing}})
        unpacked += values.nbytes
    file.set_views(views)
    return file.write(path, {"byteLength": unpacked})


def _draco(path: Path, arrays: _Arrays) -> str:
    stream = DracoPy.encode(
        arrays["POSITION"],
        arrays["indices"].reshape(-1, 3),
        quantization_bits=14,
        compression_level=5,
        normals=arrays["NORMAL"].astype(np.float64),
        normal_quantization_bits=10,
        tex_coord=arrays["TEXCOORD_0"].astype(np.float64),
        tex_coord_quantization_bits=12,
    )
    ids = {
        _DRACO_KINDS[each["attribute_type"]]: each["unique_id"] for each in DracoPy.decode(stream).attributes
    }
    file = _File(arrays)
    file.views = [file.store(stream)]
    file.primitive["extensions"] = {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": ids}}
    return file.write(path)


def terrains(folder: Path, triangles: int) -> dict[str, str]:
    """The path of each kind."""
    positions, uvs, faces = terrain_mesh(triangles)
    arrays = {
        "POSITION": positions.astype(np.float32),
        "NORMAL": smooth_normals(face_normals(positions, faces), faces, len(positions)),
        "TEXCOORD_0": uvs.astype(np.float32),
        "indices": faces.astype(np.uint32).ravel(),
    }
    writers = {"plain": _plain, "meshopt": _meshopt, "Draco": _draco}
    return {kind: write(folder / f"terrain-{kind}.glb", arrays) for kind, write in writers.items()}
