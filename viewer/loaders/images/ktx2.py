"""KTX 2: the first image of each stored level."""

import struct
import zlib
from typing import NamedTuple

from viewer import limits
from viewer.loaders.images import basis
from viewer.loaders.images.ktx_formats import VULKAN
from viewer.loaders.images.ktx_keys import (
    LINEAR,
    apply_keys,
    level_sizes,
    note_shape,
    part,
    read_keys,
    swizzled,
)
from viewer.loaders.images.texels import Decoded, Unreadable

_BASIS_LZ, _ZSTD, _ZLIB = 1, 2, 3
_ETC1S, _UASTC = 163, 166
_LINEAR, _SRGB = 1, 2
# Where the transcoder's RGBA holds the texture's channels, by the colour model and its samples' ids.
_BASIS_CHANNELS = {
    (_ETC1S, (0,)): "rgb1",
    (_ETC1S, (3,)): "rrr1",
    (_ETC1S, (3, 4)): "ra01",
    (_UASTC, (0,)): "rgb1",
    (_UASTC, (4,)): "rrr1",
    (_UASTC, (5,)): "ra01",
    (_UASTC, (6,)): "rg01",
}
_PRIMARIES = {4: "Rec. 2020", 5: "CIE XYZ", 6: "ACES", 7: "ACEScc", 10: "Display P3", 11: "Adobe RGB"}


class _Descriptor(NamedTuple):
    """The basic block of the data format descriptor."""

    model: int
    primaries: int
    transfer: int
    flags: int
    channels: tuple[int, ...]


class _Level(NamedTuple):
    start: int
    length: int
    unpacked_length: int


def read(data: bytes, upright: bool) -> Decoded:
    header = struct.unpack("<13I16x", part(data, 12, 68, "its header"))
    number, _, width, height, depth, layers, faces, count, scheme = header[:9]
    sizes = level_sizes(width, height, depth, count)
    index = [_Level(*row) for row in struct.iter_unpack("<3Q", part(data, 80, 24 * len(sizes), "its index"))]
    descriptor = _read_descriptor(part(data, header[9], header[10], "its format descriptor"))
    keys = read_keys(part(data, header[11], header[12], "its metadata"))
    decoded = Decoded([], premultiplied=bool(descriptor.flags & 1), srgb_format=descriptor.transfer == _SRGB)
    note_shape(decoded, layers, faces)
    if any(level.start + level.length > len(data) for level in index):
        raise Unreadable(f"it is truncated: its levels do not fit in {len(data):,} bytes")
    if max(level.unpacked_length for level in index) > limits.FILE_BYTES:
        raise Unreadable(f"a level unpacks to over the limit of {limits.FILE_BYTES:,} bytes")

    if number == 0 or scheme > _ZLIB:
        _read_basis(decoded, data, sizes, descriptor, keys.get("ktxswizzle", "rgba") != "rgba")
    elif (format_ := VULKAN.get(number)) is None:
        raise Unreadable(f"vkFormat {number} is not supported")
    else:
        images = max(layers, 1) * faces
        stored = [
            _first_image(data, level, scheme, format_.layout.size(*size), images)
            for level, size in zip(index, sizes, strict=True)
        ]
        decoded.levels = format_.decode(stored, sizes)
        decoded.codec = format_.layout.name + {_ZSTD: ", zstd", _ZLIB: ", zlib"}.get(scheme, "")
        decoded.signed = format_.is_normalized_signed
        decoded.srgb_format |= format_.srgb
        decoded.notes += format_.warnings(stored[0])
    decoded.linear_format = descriptor.transfer == _LINEAR
    decoded.encoding = _odd_encoding(descriptor, decoded)
    apply_keys(decoded, keys)
    return decoded


def _read_descriptor(data: bytes) -> _Descriptor:
    if len(data) < 28:
        raise Unreadable("it has no format descriptor")
    end = 4 + int.from_bytes(data[10:12], "little")
    model, primaries, transfer, flags = data[12:16]
    return _Descriptor(model, primaries, transfer, flags, tuple(each & 15 for each in data[31:end:16]))


def _read_basis(
    decoded: Decoded, data: bytes, sizes: list[tuple[int, int]], descriptor: _Descriptor, has_swizzle: bool
) -> None:
    transcoded = basis.transcode(data, sizes)
    decoded.levels, decoded.codec = transcoded.levels, transcoded.codec
    channels = _BASIS_CHANNELS.get((descriptor.model, descriptor.channels))
    if channels == "ra01" and has_swizzle:
        channels = "ra0a"  # writers call the second channel g, as it is meant, or a, as it is stored
    if channels:
        decoded.levels = [swizzled(level, channels) for level in decoded.levels]


def _first_image(data: bytes, level: _Level, scheme: int, size: int, images: int) -> bytes:
    length = level.unpacked_length if scheme else level.length
    if length != size * images:
        raise Unreadable(f"a level has {length:,} bytes, where its size and format need {size * images:,}")
    if not scheme:
        return data[level.start : level.start + size]
    if scheme == _BASIS_LZ:
        raise Unreadable("it declares BasisLZ for a format that is not Basis Universal")
    packed = memoryview(data)[level.start : level.start + level.length]
    # One byte more reaches the checksum of a sound level, and no further into a bomb.
    image = (_unzstd if scheme == _ZSTD else _inflate)(packed, size + (images == 1))
    if len(image) != size:
        raise Unreadable(f"a level does not unpack to the {size:,} bytes that its size and format need")
    return image


def _unzstd(packed: memoryview, most: int) -> bytes:
    import zstandard

    try:
        return zstandard.ZstdDecompressor().stream_reader(packed, read_across_frames=True).read(most)
    except zstandard.ZstdError as error:
        raise Unreadable(f"it is damaged ({error})") from None


def _inflate(packed: memoryview, most: int) -> bytes:
    try:
        return zlib.decompressobj().decompress(packed, most)
    except zlib.error as error:
        raise Unreadable(f"its zlib data is damaged ({error})") from None


def _odd_encoding(descriptor: _Descriptor, decoded: Decoded) -> str | None:
    is_float = decoded.levels[0].dtype.kind == "f"
    odd = []
    if descriptor.transfer > _SRGB:
        odd.append(f"a transfer function other than sRGB's (number {descriptor.transfer})")
    elif is_float and decoded.srgb_format:
        odd.append("the sRGB transfer function")
    elif not is_float and not decoded.srgb_format and descriptor.transfer == _LINEAR:
        odd.append(LINEAR)
    if descriptor.primaries > 1:
        odd.append(f"{_PRIMARIES.get(descriptor.primaries, 'non-sRGB')} primaries")
    return " and ".join(odd) or None
