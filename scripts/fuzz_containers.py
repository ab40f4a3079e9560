"""The fuzzer's binary samples: GPU images, AVIF, compressed glTF and a zip."""

import io
import random
import struct
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from benchmarks.glb import terrains
from tests.loaders import ktx_builder as build

IMAGE_SUFFIXES = (".ktx2", ".ktx", ".basis", ".astc", ".avif")
_WORDS = (0, 1, 2, 3, 6, 16, 255, 4096, 16384, 65536, 2**31 - 1, 2**31, 2**32 - 1)


def images() -> list[dict[str, bytes]]:
    noise = random.Random(0).randbytes
    uastc = [build.uastc_block(1, 2, 3, 4) * count for count in (4, 1)]
    files = [
        ("ktx2", build.ktx2(43, (2, 2), [noise(16), noise(4)], scheme=2, swizzle="bgr1", orientation="ru")),
        ("ktx2", build.ktx2(122, (2, 2), [noise(96)], scheme=3, shape=(0, 0, 6))),
        *(("ktx2", build.ktx2(vk, (7, 5), [noise(64), noise(16)])) for vk in (142, 143, 146, 152, 155, 158)),
        *(("ktx2", build.ktx2(0, (8, 8), uastc, scheme=scheme, model=166)) for scheme in (0, 2)),
        ("ktx", build.ktx1((0x1401, 0x1907, 0x8C41), (3, 2), [noise(24), noise(4)], orientation="S=r,T=u")),
        ("ktx", build.ktx1((0, 0, 0x9276), (8, 8), [noise(32)], order=">")),
        ("basis", build.basis((8, 8), uastc[0])),
        ("astc", build.astc((24, 24), (12, 12), noise(64))),
        ("avif", build.avif(np.frombuffer(noise(256), np.uint8).reshape(8, 8, 4), orientation=6)),
    ]
    return [{f"image.{suffix}": data} for suffix, data in files]


def compressed_models() -> list[dict[str, bytes]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = terrains(Path(folder), 200)
        return [{"model.glb": Path(path).read_bytes()} for kind, path in paths.items() if kind != "plain"]


def zipped(files: dict[str, bytes]) -> dict[str, bytes]:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(f"folder/{name}"), content, zipfile.ZIP_DEFLATED)
    return {"model.zip": buffer.getvalue()}


def mutate_in_place(data: bytes, rng: random.Random, start: int = 0) -> bytes:
    """Keeps the length and a .basis file's checksums right, so that the damage reaches a decoder."""
    if len(data) <= start:
        return data
    at = rng.randrange(start, min(len(data), start + 160) if rng.random() < 0.4 else len(data))
    at, patch = rng.choice(
        [
            (at, bytes([data[at] ^ 1 << rng.randrange(8)])),
            (at, rng.randbytes(rng.choice([1, 4, 64]))),
            (at & ~3, struct.pack("<I", rng.choice(_WORDS))),
            (at & ~3, struct.pack("<I", rng.randrange(190))),
        ]
    )
    data = (data[:at] + patch + data[at + len(patch) :])[: len(data)]
    if data.startswith(b"sB"):
        header = data[8:12] + build.crc(data[77:]) + data[14:77]
        return data[:6] + build.crc(header) + header + data[77:]
    return data
