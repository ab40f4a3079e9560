"""Basis Universal: .basis files, and the same codecs inside KTX2. Only this module knows the transcoder."""

import binascii
import struct

from viewer.loaders.images import isolated
from viewer.loaders.images.ktx_keys import LINEAR, level_sizes, note_shape, part
from viewer.loaders.images.texels import Decoded, Unreadable

_HEADER_BYTES, _SLICE_BYTES = 77, 23
_Y_FLIPPED, _SRGB = 2, 16
_CUBES, _VOLUME = 2, 4


def read(data: bytes, upright: bool) -> Decoded:
    header = part(data, 0, _HEADER_BYTES, "its header")
    length, checksum = struct.unpack_from("<IH", header, 8)
    if binascii.crc_hqx(part(data, _HEADER_BYTES, length, "its data"), 0xFFFF) ^ 0xFFFF != checksum:
        raise Unreadable("it is damaged: its checksum is wrong")
    images, flags, kind = int.from_bytes(header[17:20], "little"), header[21], header[23]
    first_slice = part(data, int.from_bytes(header[65:69], "little"), _SLICE_BYTES, "its first slice")
    width, height = struct.unpack_from("<2H", first_slice, 5)
    decoded = transcode(data, level_sizes(width, height, images if kind == _VOLUME else 1, 1))
    decoded.codec = decoded.codec.removeprefix("Basis ")
    faces = 6 if kind == _CUBES else 1
    note_shape(decoded, images // faces, faces)
    if flags & _Y_FLIPPED:
        decoded.orientation = 4
        decoded.remarks.append("turned upright, as it is flagged as flipped")
    decoded.srgb_format = bool(flags & _SRGB)
    decoded.linear_format = not decoded.srgb_format
    decoded.encoding = None if decoded.srgb_format else LINEAR
    return decoded


def transcode(data: bytes, sizes: list[tuple[int, int]]) -> Decoded:
    """Every level of the first image, as RGB or RGBA. `sizes` starts with the size that was checked."""
    return isolated.call(_transcode, data, sizes[0], texels=sizes[0][0] * sizes[0][1])


def _transcode(data: bytes, size: tuple[int, int]) -> Decoded:
    import opengl_basisu

    try:
        texture = opengl_basisu.open(data)
        if texture.codec.is_hdr:
            raise Unreadable(f"Basis Universal's HDR codecs ({texture.codec.name}) are not supported")
        levels = []
        for level, (width, height) in enumerate(level_sizes(*size, 1, texture.levels)):
            pixels = texture.transcode("rgba8", level).data
            if pixels.shape[:2] != (height, width):
                raise Unreadable(f"its level {level} is not {width} x {height}")
            levels.append(pixels if texture.has_alpha else pixels[..., :3].copy())
    except (ValueError, OverflowError) as error:
        raise Unreadable(f"its Basis Universal data is damaged or of an unknown kind ({error})") from None
    codec = "UASTC" if texture.codec.name.startswith("UASTC") else texture.codec.name
    return Decoded(levels, codec=f"Basis {codec.replace('_', ' ')}")
