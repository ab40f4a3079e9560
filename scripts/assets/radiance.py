"""Writing linear light as Radiance RGBE, run-length encoded."""

import re
from pathlib import Path

import numpy as np

_RUN = re.compile(rb"(.)\1{3,126}", re.DOTALL)


def save_radiance(light: np.ndarray, path: Path) -> None:
    height, width = light.shape[:2]
    _, exponent = np.frexp(light.max(axis=-1, keepdims=True))
    mantissas = np.minimum(np.rint(np.ldexp(light, 8 - exponent)), 255)
    rgbe = np.concatenate([mantissas, exponent + 128], axis=-1).astype(np.uint8)
    data = bytearray(f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n".encode())
    for row in rgbe:
        data += b"\2\2" + width.to_bytes(2) + b"".join(_encode(plane.tobytes()) for plane in row.T)
    path.write_bytes(data)


def _encode(plane: bytes) -> bytes:
    packed, done = b"", 0
    for run in _RUN.finditer(plane):
        packed += _literal(plane[done : run.start()]) + bytes([128 + len(run[0])]) + run[1]
        done = run.end()
    return packed + _literal(plane[done:])


def _literal(data: bytes) -> bytes:
    pieces = (data[start : start + 128] for start in range(0, len(data), 128))
    return b"".join(bytes([len(piece)]) + piece for piece in pieces)
