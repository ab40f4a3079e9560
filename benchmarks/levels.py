"""Game levels in glTF: a field of spheres, whose materials have colour, normal and roughness JPEGs."""

import json
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image

_MAPS = ("color", "normal", "roughness")
_JPEG_QUALITY = 90
_SPACING = 2.5


class Level(NamedTuple):
    spheres: int = 400
    materials: int = 24
    side: int = 2048  # of each map
    segments: int = 48  # round a sphere's equator


@cache
def _detail(side: int) -> np.ndarray:
    """Noise that tiles, with a deviation of 1. Its amplitude falls as 1 / frequency, like a photograph's."""
    frequency = np.hypot(np.fft.fftfreq(side)[:, None], np.fft.rfftfreq(side)).astype(np.float32)
    frequency[0, 0] = np.inf
    white = np.random.default_rng(0).standard_normal((side, side), np.float32)
    noise = np.fft.irfft2(np.fft.rfft2(white) / frequency, (side, side))
    return noise / noise.std()


def _maps(number: int, side: int) -> Iterator[list[np.ndarray]]:
    """The channels of each of a material's maps, from 0 to 1: veined stone."""
    random = np.random.default_rng(number)
    grain, veins, stain = (np.roll(_detail(side), random.integers(0, side, 2), (0, 1)) for _ in range(3))
    height = grain / 2 + np.abs(veins).clip(0, 0.6) * 2
    shade = 0.55 + 0.25 * height
    tints = random.uniform((0.3, -0.06), (0.85, 0.06), (3, 2)).tolist()
    yield [shade * (base + stained * stain) for base, stained in tints]
    down, across = ((np.roll(height, 1, axis) - np.roll(height, -1, axis)) * 0.25 for axis in (0, 1))
    scale = 0.5 / np.sqrt(down * down + across * across + 1)
    yield [0.5 + across * scale, 0.5 - down * scale, 0.5 + scale]
    yield [0.6 + 0.12 * stain] * 3


def _write_maps(folder: Path, number: int, side: int) -> None:
    for name, channels in zip(_MAPS, _maps(number, side), strict=True):
        planes = [Image.fromarray((each * 255 + 0.5).clip(0, 255).astype(np.uint8)) for each in channels]
        Image.merge("RGB", planes).save(folder / f"{name}-{number}.jpg", quality=_JPEG_QUALITY)


def _sphere(segments: int) -> list[np.ndarray]:
    """Positions, which are the normals too; texture coordinates; and indices."""
    rings = segments // 2
    u, v = (each.ravel() for each in np.meshgrid(*(np.linspace(0, 1, n + 1) for n in (segments, rings))))
    turn, radius = 2 * np.pi * u, np.sin(np.pi * v)
    positions = np.column_stack([radius * np.sin(turn), np.cos(np.pi * v), radius * np.cos(turn)])
    first = np.arange(len(u)).reshape(rings + 1, -1)[:-1, :-1].reshape(-1, 1)
    upper, lower = first + np.array([0, segments + 1, 1]), first + np.array([1, segments + 1, segments + 2])
    # At the poles, one triangle of each pair has no area.
    indices = np.concatenate([upper[segments:], lower[:-segments]]).ravel()
    return [positions.astype("<f4"), np.column_stack([u, v]).astype("<f4"), indices.astype("<u4")]


def _material(number: int) -> dict[str, Any]:
    color, normal, roughness = ({"index": len(_MAPS) * number + each} for each in range(len(_MAPS)))
    surface = {"baseColorTexture": color, "metallicRoughnessTexture": roughness, "metallicFactor": 0}
    return {"name": f"stone {number}", "pbrMetallicRoughness": surface, "normalTexture": normal}


def _document(level: Level, arrays: list[np.ndarray]) -> dict[str, Any]:
    """Each sphere is a mesh of its own, on the one set of accessors."""
    positions, uvs, indices = arrays
    starts = np.cumsum([0, *(each.nbytes for each in arrays)]).tolist()
    box = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
    primitive = {"attributes": {"POSITION": 0, "NORMAL": 0, "TEXCOORD_0": 1}, "indices": 2}
    spheres, across = range(level.spheres), math.ceil(math.sqrt(level.spheres))
    files = [f"{name}-{number}.jpg" for number in range(level.materials) for name in _MAPS]
    return {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": list(spheres)}],
        "nodes": [
            {"mesh": each, "translation": [_SPACING * (each % across), -_SPACING * (each // across), 0]}
            for each in spheres
        ],
        "meshes": [{"primitives": [primitive | {"material": each % level.materials}]} for each in spheres],
        "materials": [_material(number) for number in range(level.materials)],
        "samplers": [{"magFilter": 9729, "minFilter": 9987}],
        "textures": [{"source": number, "sampler": 0} for number in range(len(files))],
        "images": [{"uri": name} for name in files],
        "accessors": [
            {"bufferView": 0, "type": "VEC3", "componentType": 5126, "count": len(positions), **box},
            {"bufferView": 1, "type": "VEC2", "componentType": 5126, "count": len(uvs)},
            {"bufferView": 2, "type": "SCALAR", "componentType": 5125, "count": len(indices)},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": start, "byteLength": each.nbytes}
            for start, each in zip(starts, arrays, strict=False)
        ],
        "buffers": [{"uri": "sphere.bin", "byteLength": starts[-1]}],
    }


def write_level(folder: Path, level: Level) -> str:
    """Into a folder of its own, on first use."""
    path = folder / "-".join(map(str, ("level", *level))) / "level.gltf"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda each: _write_maps(path.parent, each, level.side), range(level.materials)))
        arrays = _sphere(level.segments)
        path.with_name("sphere.bin").write_bytes(b"".join(each.tobytes() for each in arrays))
        path.write_text(json.dumps(_document(level, arrays)))
    return str(path)
