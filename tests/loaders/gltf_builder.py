"""Writes small glTF files for the tests."""

import base64
import io
import json
import struct

import numpy as np
import PIL.Image

CODES = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
CORNERS = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]


def data_uri(content):
    return "data:application/octet-stream;base64," + base64.b64encode(content).decode()


def png_bytes(size=(2, 1), kind="PNG"):
    file = io.BytesIO()
    PIL.Image.new("RGB", size).save(file, kind)
    return file.getvalue()


class Builder:
    def __init__(self):
        self.json = {"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]}
        self.binary = b""

    def add(self, table, record):
        self.json.setdefault(table, []).append(record)
        return len(self.json[table]) - 1

    def view(self, content, **fields):
        place = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(content)}
        self.binary += content + bytes(-len(content) % 4)
        return self.add("bufferViews", place | fields)

    def accessor(self, values, dtype="float32", *, gap=0, offset=0, sparse=(), **fields):
        """`gap` bytes follow each row. The rows listed in `sparse` are stored apart, over wrong values."""
        values = np.array(values, dtype).reshape(len(values), -1)
        dense, rows = values.copy(), sorted(sparse)
        if rows:
            dense[rows] = 77
            fields["sparse"] = {
                "count": len(rows),
                "indices": {"bufferView": self.view(np.uint16(rows).tobytes()), "componentType": 5123},
                "values": {"bufferView": self.view(values[rows].tobytes())},
            }
        content = b"\xff" * offset + (b"\xff" * gap).join(row.tobytes() for row in dense)
        view = self.view(content, **({"byteStride": values[0].nbytes + gap} if gap else {}))
        shape = {"componentType": CODES[dtype], "count": len(values), "type": TYPES[values.shape[1]]}
        return self.add("accessors", {"bufferView": view, "byteOffset": offset, **shape, **fields})

    def primitive(self, positions=CORNERS, **attributes):
        """A new primitive of mesh 0. Attributes are given as values, or as an accessor's index."""
        given = {"POSITION": positions, "TEXCOORD_0": None, **attributes}
        if given["TEXCOORD_0"] is None:
            given["TEXCOORD_0"] = np.array(positions)[:, :2]
        record = {"attributes": {k: v if isinstance(v, int) else self.accessor(v) for k, v in given.items()}}
        self.json.setdefault("meshes", [{"primitives": []}])[0]["primitives"].append(record)
        return record

    def texture(self, image=None, **fields):
        source = self.add("images", image or {"bufferView": self.view(png_bytes())})
        return {"index": self.add("textures", {"source": source, **fields})}

    def write(self, folder, container="glb"):
        buffer, path = {"byteLength": len(self.binary)}, folder / "model.gltf"
        if container == "embedded":
            buffer["uri"] = data_uri(self.binary)
        elif container == "separate":
            buffer["uri"] = "my%20data.bin"
            (folder / "my data.bin").write_bytes(self.binary)
        content = json.dumps({"buffers": [buffer]} | self.json).encode()
        if container == "glb":
            chunks = ((b"JSON", content + b" " * (-len(content) % 4)), (b"BIN\0", self.binary))
            body = b"".join(struct.pack("<I4s", len(chunk), kind) + chunk for kind, chunk in chunks)
            content = struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body
        path.write_bytes(content)
        return path
