"""Feeds mutated models and images to our readers, and saves those that they mishandle.

It mutates OBJ, MTL, glTF and GLB (with Draco and meshopt), zip, KTX2, KTX1, .basis, .astc and AVIF.

A case passes if it loads as sound meshes or texels, or is refused in one line. Anything else is a finding:
another exception, a Python warning, running out of time or memory.
The same seed and samples give the same cases. Needs Linux for the memory cap.

    python scripts/fuzz.py --seconds 120 -o findings [FILE ...]
"""

import argparse
import base64
import copy
import io
import itertools
import json
import math
import random
import re
import resource
import shutil
import signal
import struct
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import PIL.Image
from fuzz_containers import IMAGE_SUFFIXES, compressed_models, images, mutate_in_place, zipped

from viewer.errors import InputError
from viewer.images.image import Image
from viewer.loaders.files import release_archives
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import _file_to_read, load_model
from viewer.scene.model import Mesh

Files = dict[str, bytes]  # a model, then its companions

NUMBERS = [0, 1, 2, 3, 4, 5, 6, -1, 255, 65535, 2**31, 2**32, 2**53 - 1, 10**30, 0.5, 1e-45, 3e38, -3e38]
ENUMS = [5120, 5121, 5122, 5123, 5125, 5126, "SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"]
TEXTS = ["", "a\nb", "\0", "\ud800", "%00", "..", "data:", "x" * 5000]
ODDITIES: list[Any] = [None, True, math.nan, math.inf, [], {}, *TEXTS]
WORDS = [str(number).encode() for number in NUMBERS] + (
    b'nan inf -inf 1e999 / // 1/ 1//1 -1/-1/-1 0/0/0 \\ # - + . 1,5 \0 \xff \xef\xbb\xbf \r " .. '
    b"v vt vn f s g l usemtl mtllib newmtl map_Kd bump Kd Ke Ns d Tr -s -o -bm -mm -clamp -imfchan"
).split(b" ")

OBJ = b"""mtllib model.mtl
o thing
v 0 0 0 1 0 0
v 2 0 0 0 1 0
v 2 2 0 0 0 1
v 1 0.5 0 1 1 1
v 0 2 1e-1 1 1 0
vt 0 0
vt 1 0
vt 1 1 0
vn 0 0 1
usemtl first
s 1
f 1/1/1 2/2/1 3/3/1
f 1 2 3 4 5
usemtl second one
s off
f -1//-1 -2//-1 \\
 -4//-1
f 1/1 2/2 3/3 5/1
l 1 2
"""
MTL = b"""newmtl first
Kd 1 0.5 0.25
Ke 0.1 0.1 0.1
Ns 20
d 0.5
map_Kd -s 2 2 1 -o 0.5 0 0 -clamp on image.png
bump -bm 0.5 image.png
newmtl second one
Pr 0.5
Pm 1
Tr 0.1
map_d -imfchan r image.png
norm image.png
disp -mm 0 2 image.png
"""


def gltf_sample(image: bytes) -> tuple[dict[str, Any], bytes]:
    """A small scene that uses every feature that the reader has."""
    binary, views, accessors = bytearray(), list[Any](), list[Any]()

    def view(content: bytes, **fields: Any) -> int:
        views.append({"buffer": 0, "byteOffset": len(binary), "byteLength": len(content), **fields})
        binary.extend(content + bytes(-len(content) % 4))
        return len(views) - 1

    def accessor(values: Any, code: int = 5126, **fields: Any) -> int:
        rows = np.array(values, {5121: "u1", 5123: "<u2", 5126: "<f4"}[code]).reshape(len(values), -1)
        kind = {1: "SCALAR", 16: "MAT4"}.get(rows.shape[1], f"VEC{rows.shape[1]}")
        place = {"bufferView": view(rows.tobytes(), byteStride=rows[0].nbytes), "byteOffset": 0}
        accessors.append({**place, "componentType": code, "count": len(rows), "type": kind, **fields})
        return len(accessors) - 1

    square = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
    sparse = {"count": 2, "indices": {"bufferView": view(b"\1\3"), "componentType": 5121}}
    sparse["values"] = {"bufferView": view(np.ones(6, "<f4").tobytes())}
    bare = {"POSITION": accessor(square)}
    full = bare | {
        "NORMAL": accessor([[0, 0, 1]] * 4),
        "TANGENT": accessor([[1, 0, 0, 1]] * 4),
        "TEXCOORD_0": accessor(square[:, :2]),
        "TEXCOORD_1": accessor(square[:, :2] * 65535, 5123, normalized=True),
        "COLOR_0": accessor([[255, 9, 0, 128]] * 4, 5121, normalized=True),
        "JOINTS_0": accessor([[0, 1, 0, 0]] * 4, 5121),
        "WEIGHTS_0": accessor([[0.5, 0.5, 0, 0]] * 4),
    }
    primitives = [
        {"attributes": full, "indices": accessor([0, 1, 2, 2, 1, 3], 5123), "material": 0, "mode": 4},
        {"attributes": full, "mode": 5, "targets": [{"POSITION": accessor(square, sparse=sparse)}]},
        {"attributes": bare, "mode": 6, "material": 1},
    ]
    mapping = {"offset": [0.5, 0], "rotation": 1, "scale": [2, 2], "texCoord": 1}
    use = {"index": 0, "texCoord": 0, "extensions": {"KHR_texture_transform": mapping}}
    pbr = {"baseColorTexture": use, "baseColorFactor": [1, 1, 1, 0.5], "roughnessFactor": 0.5}
    glow = {"KHR_materials_emissive_strength": {"emissiveStrength": 2}, "KHR_materials_unlit": {}}
    document = {
        "asset": {"version": "2.0"},
        "extensionsRequired": ["KHR_texture_transform"],
        "scene": 0,
        "scenes": [{"nodes": [0, 3]}],
        "nodes": [
            {"children": [1, 2], "rotation": [0, 0.6, 0, 0.8], "translation": [1, 2, 3]},
            {"mesh": 0, "scale": [-1, 2, 1], "weights": [1]},
            {"mesh": 0, "matrix": np.diag([2, 2, 2, 1]).ravel().tolist()},
            {"mesh": 0, "skin": 0},
        ],
        "skins": [{"joints": [0, 1], "inverseBindMatrices": accessor([np.eye(4)] * 2)}],
        "meshes": [{"primitives": primitives, "weights": [0.5]}],
        "materials": [
            {"name": "a", "pbrMetallicRoughness": pbr, "normalTexture": {"index": 1, "scale": 1}},
            {"emissiveFactor": [2, 1, 0], "alphaMode": "MASK", "alphaCutoff": 0.5, "extensions": glow},
        ],
        "textures": [{"source": 0, "sampler": 0}, {"extensions": {"EXT_texture_webp": {"source": 1}}}],
        "samplers": [{"wrapS": 33071, "wrapT": 33648, "minFilter": 9987, "magFilter": 9728}],
        "images": [{"uri": "image.png"}, {"name": "b", "bufferView": view(image)}],
        "accessors": accessors,
        "bufferViews": views,
    }
    return document, bytes(binary)


def pack_glb(text: bytes, rest: bytes) -> bytes:
    text += b" " * (-len(text) % 4)
    return struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text) + len(rest), len(text), b"JSON") + text + rest


def own_samples() -> list[Files]:
    PIL.Image.new("RGBA", (2, 2), "red").save(file := io.BytesIO(), "PNG")
    image = {"image.png": file.getvalue()}
    document, binary = gltf_sample(file.getvalue())

    def text(**buffer: str) -> bytes:
        return json.dumps(document | {"buffers": [{"byteLength": len(binary), **buffer}]}).encode()

    return [
        {"model.obj": OBJ, "model.mtl": MTL, **image},
        {"model.gltf": text(uri="model.bin"), "model.bin": binary, **image},
        {"model.gltf": text(uri=f"data:;base64,{base64.b64encode(binary).decode()}"), **image},
        {"model.glb": pack_glb(text(), struct.pack("<I4s", len(binary), b"BIN\0") + binary), **image},
        *compressed_models(),
        zipped({"model.obj": OBJ, "model.mtl": MTL, **image}),
        *images(),
    ]


def given_sample(path: Path) -> Files:
    """The model, and the files in or below its folder that it names."""
    if path.suffix in (*IMAGE_SUFFIXES, ".zip"):
        return {path.name: path.read_bytes()}
    load_model(path, log := LoadLog())
    beside = [each for each in sorted(log.files) if each.is_file() and each.is_relative_to(path.parent)]
    names = [each.relative_to(path.parent) for each in (path, *beside)]
    return {str(name): (path.parent / name).read_bytes() for name in names if ".." not in name.parts}


def mutate_bytes(data: bytes, rng: random.Random) -> bytes:
    at, span = rng.randrange(len(data) + 1), rng.choice([1, 4, 40])
    word = rng.choice([struct.pack("<f", x) for x in (math.nan, math.inf, 3e38, -1, 1e-45, 0)])
    return rng.choice(
        [
            data[:at],
            data[:at] + data[at + span :],
            data[:at] + rng.randbytes(span) + data[at + span :],
            data[: at & ~3] + word + data[(at & ~3) + 4 :],
            data[: at % 20] + rng.randbytes(1) + data[at % 20 + 1 :],
        ]
    )


def mutate_text(data: bytes, rng: random.Random) -> bytes:
    by_line = rng.random() < 0.3
    parts = data.splitlines(keepends=True) if by_line else re.split(rb"([\s/])", data)
    if parts:
        at, other = rng.randrange(len(parts)), rng.choice(parts)
        if by_line:
            parts[at] = rng.choice([b"", other, other + parts[at], parts[at] * 50, parts[at].rstrip()])
        else:
            word = rng.choice(WORDS)
            parts[at & ~1] = rng.choice([b"", other, word, word, word + b" " + other, other + word])
    return b"".join(parts)


def places(owner: Any) -> Iterator[tuple[Any, Any]]:
    for key, value in owner.items() if isinstance(owner, dict) else enumerate(owner):
        yield owner, key
        if isinstance(value, dict | list):
            yield from places(value)


def mutate_json(data: bytes, rng: random.Random) -> bytes:
    """Mostly a value of the right type, which gets past the first checks and into the arithmetic."""
    try:
        document = json.loads(data)
        everywhere = list(places(document))
        (owner, key), (donor, donor_key) = rng.choice(everywhere), rng.choice(everywhere)
    except (ValueError, TypeError, IndexError):
        return mutate_bytes(data, rng)
    value, other, roll = owner[key], copy.deepcopy(donor[donor_key]), rng.random()
    if roll < 0.15:
        del owner[key]
    elif roll < 0.25:
        owner[key] = rng.choice([*ODDITIES, other])
    elif value in ENUMS:
        owner[key] = rng.choice([each for each in ENUMS if type(each) is type(value)] or ENUMS)
    elif isinstance(value, int | float):
        owner[key] = rng.choice([rng.choice(NUMBERS), rng.randrange(12), value + 1, value - 1, value * 2])
    elif isinstance(value, list):
        owner[key] = rng.choice([value * 2, value[::-1], [rng.choice(NUMBERS)] * len(value), [*value, 0]])
    elif isinstance(value, dict):
        value[str(donor_key)] = other
    else:
        owner[key] = rng.choice(TEXTS)
    return json.dumps(document).encode()


def mutate(sample: Files, rng: random.Random) -> Files:
    files = dict(sample)
    names = [name for at, name in enumerate(files) if not at or name.lower().endswith((".mtl", ".bin"))]
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        name = rng.choice([names[0], *names])
        data = files[name]
        if rng.random() < 0.15 or name.lower().endswith(".bin"):
            files[name] = mutate_bytes(data, rng)
        elif name.endswith((*IMAGE_SUFFIXES, ".zip")):
            files[name] = mutate_in_place(data, rng)
        elif name.lower().endswith((".obj", ".mtl")):
            files[name] = mutate_text(data, rng)
        elif data.startswith(b"glTF"):
            end = 20 + int.from_bytes(data[12:16], "little")
            if rng.random() < 0.4:
                files[name] = mutate_in_place(data, rng, start=end + 8)
            else:
                files[name] = pack_glb(mutate_json(data[20:end], rng), data[end:])
        else:
            files[name] = mutate_json(data, rng)
    return files


def check_mesh(mesh: Mesh) -> None:
    count, material = len(mesh.positions), mesh.material
    shaped = [(mesh.positions, 3), (mesh.normals, 3), (mesh.tangents, 4), (mesh.colors, 4)]
    for values, width in [*shaped, *((uv, 2) for uv in mesh.uvs)]:
        if values is not None:
            assert values.shape == (count, width) and values.dtype == np.float32, "an array's form is wrong"
            assert np.isfinite(values).all(), "a vertex is not finite"
    assert mesh.triangles.dtype == np.uint32 and mesh.triangles.max() < count, "an index is out of range"
    assert np.allclose(np.linalg.norm(mesh.normals, axis=1), 1, atol=1e-3), "a normal's length is not 1"
    factors = [*material.color, *material.emission, material.roughness, material.metalness]
    factors += [material.normal_scale, material.alpha_cutoff, material.height_scale or 0]
    for slot in material.slots.values():
        assert slot.uv_set in (0, 1), "a slot reads a third UV set"
        factors += slot.transform
    assert all(abs(factor) <= float(np.finfo("f4").max) for factor in factors), "a factor is not finite"


def check_image(image: Image) -> None:
    height, width, channels = image.pixels.shape
    for level, pixels in enumerate((image.pixels, *image.stored_levels)):
        assert pixels.shape == (height >> level or 1, width >> level or 1, channels), (
            "a level's size is wrong"
        )
        assert pixels.dtype in ("u1", "u2", "f4") and np.isfinite(pixels.max()), "a texel is not sound"


class OutOfTime(BaseException):
    """Not an Exception, so that no reader can catch it."""


def outcome(path: Path) -> str:
    """Gives "loaded" or "refused", and raises anything else."""
    with warnings.catch_warnings(action="error"):
        try:
            path = _file_to_read(path, log := LoadLog())
            if path.suffix in (*IMAGE_SUFFIXES, ".png"):
                check_image(load_image(path, log))
            else:
                for mesh in load_model(path, log).meshes:
                    check_mesh(mesh)
        except InputError as error:
            assert "\n" not in str(error) and len(str(error)) < 2000, "the message is not one line"
            assert not isinstance(error.__context__, MemoryError), "no limit came before the memory cap"
            return "refused"
        finally:
            release_archives()
    return "loaded"


def write(files: Files, folder: Path) -> Path:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder / next(iter(files))


def fuzz(samples: list[Files], options: argparse.Namespace) -> tuple[Counter[str], int]:
    """The count of each outcome, and of distinct findings. Only the first case of each is saved."""

    def expire(*_: object) -> None:
        raise OutOfTime(f"over {options.timeout:g} s")

    signal.signal(signal.SIGALRM, expire)
    counts, seen, end = Counter[str](), set[str](), time.monotonic() + options.seconds
    for case in itertools.islice(itertools.count(), options.cases):
        if time.monotonic() > end:
            break
        rng = random.Random(f"{options.seed}/{case}")
        files = mutate(samples[case % len(samples)], rng)
        with tempfile.TemporaryDirectory() as scratch:
            path = write(files, Path(scratch, "case"))
            try:
                signal.setitimer(signal.ITIMER_REAL, options.timeout)
                result = outcome(path)
                signal.setitimer(signal.ITIMER_REAL, 0)
            except (Exception, OutOfTime) as error:
                signal.setitimer(signal.ITIMER_REAL, 0)
                result, last = "failed", traceback.extract_tb(error.__traceback__)[-1]
                kind = f"{path.suffix} {type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
                if kind not in seen:
                    seen.add(kind)
                    saved = options.output / f"{options.seed}-{case}"
                    shutil.copytree(path.parent, saved, dirs_exist_ok=True)
                    (saved / "finding.txt").write_text(traceback.format_exc(), errors="replace")
                    print(f"{saved}: {kind}: {str(error)[:100]!r}", flush=True)
        counts[f"{path.suffix} {result}"] += 1
    return counts, len(seen)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("models", nargs="*", type=Path, help="small files to start from, in place of ours")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the folder for findings")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=60, help="how long to run (60)")
    parser.add_argument("--cases", type=int, help="stop after this many")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for each case (5)")
    parser.add_argument("--memory", type=int, default=2048, help="the cap, in MiB (2048)")
    options = parser.parse_args()
    try:
        resource.setrlimit(resource.RLIMIT_AS, (options.memory << 20,) * 2)
        samples = [given_sample(path) for path in options.models] or own_samples()
    except ValueError as error:
        parser.error(str(error))
    counts, findings = fuzz(samples, options)
    for name, count in sorted(counts.items()):
        print(f"{count:8} {name}")
    print(f"{counts.total()} cases, {findings} distinct findings")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
