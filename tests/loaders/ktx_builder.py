"""Small KTX, .basis, .astc and AVIF files, for the tests and the fuzzer."""

import binascii
import io
import struct
import zlib

import PIL.Image
import zstandard


def _keys(keys, order="<"):
    pairs = [f"KTX{key}\0{value}\0".encode() for key, value in keys.items()]
    return b"".join(struct.pack(f"{order}I", len(pair)) + pair + bytes(-len(pair) % 4) for pair in pairs)


def ktx2(number, size, levels, *, scheme=0, shape=(0, 0, 1), model=1, color=(1, 2, 0), channel=0, **keys):
    """`shape` is depth, layers and faces. `color` is primaries, transfer function and flags."""
    packed = [{2: zstandard.compress, 3: zlib.compress}.get(scheme, bytes)(level) for level in levels]
    descriptor = struct.pack("<2I2H4B2BxxB7x", 44, 0, 2, 40, model, *color, 3, 3, 16)
    descriptor += struct.pack("<H2B12x", 0, 127, channel)
    at, metadata = 80 + 24 * len(levels), _keys(keys)
    places = (at, 44, at + 44 if metadata else 0, len(metadata))
    header = struct.pack("<13I16x", number, 1, *size, *shape, len(levels), scheme, *places)
    start = at + 44 + len(metadata)
    for level, each in enumerate(packed):  # the smallest is stored first
        header += struct.pack(
            "<3Q", start + sum(map(len, packed[level + 1 :])), len(each), len(levels[level])
        )
    return b"\xabKTX 20\xbb\r\n\x1a\n" + header + descriptor + metadata + b"".join(packed[::-1])


def ktx1(gl, size, levels, *, order="<", shape=(0, 0, 1), **keys):
    """`gl` is the type, format and internal format. A level of a plain cube map holds its six faces."""
    metadata, runs = _keys(keys, order), 1 if shape[1] else shape[2]
    fields = (0x04030201, gl[0], 1, *gl[1:], gl[1], *size, *shape, len(levels), len(metadata))
    body = [struct.pack(f"{order}I", len(each) // runs) + each + bytes(-len(each) % 4) for each in levels]
    return b"\xabKTX 11\xbb\r\n\x1a\n" + struct.pack(f"{order}13I", *fields) + metadata + b"".join(body)


def uastc_block(*rgba):
    """A block of one colour."""
    return (0x17 | int.from_bytes(bytes(rgba), "little") << 5).to_bytes(16, "little")


def astc_block(*rgba):
    """A block of one colour."""
    return b"\xfc\xfd" + b"\xff" * 6 + struct.pack("<4H", *(each * 257 for each in rgba))


def basis(size, blocks, flags=16):
    """One UASTC slice."""
    grid = [-(-side // 4) for side in size]
    body = struct.pack("<5x4H2I", *size, *grid, 100, len(blocks)) + crc(blocks) + blocks
    header = struct.pack("<I2s3s3sBH42xI8x", len(body), crc(body), b"\1", b"\1", 1, flags, 77)
    return b"sB\x13\0M\0" + crc(header) + header + body


def crc(data):
    return struct.pack("<H", binascii.crc_hqx(data, 0xFFFF) ^ 0xFFFF)


def astc(size, footprint, blocks):
    sides = b"".join(side.to_bytes(3, "little") for side in (*size, 1))
    return b"\x13\xab\xa1\x5c" + bytes([*footprint, 1]) + sides + blocks


def avif(pixels, orientation=1):
    exif = PIL.Image.Exif()
    exif[0x0112] = orientation
    PIL.Image.fromarray(pixels).save(
        file := io.BytesIO(), "AVIF", quality=100, subsampling="4:4:4", exif=exif
    )
    return file.getvalue()
