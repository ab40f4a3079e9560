"""An image as the PNG that glTF expects."""

import io
import struct
import zlib
from collections.abc import Collection

import numpy as np

from viewer.images.color import encode_srgb_bytes
from viewer.images.image import Image
from viewer.images.mips import as_rgba
from viewer.images.normals import NormalEncoding, normal_encoding
from viewer.loaders.gltf.baking import as_bytes
from viewer.scene.material import COLOR_ROLES, Role


def plain_image(image: Image, roles: Collection[Role]) -> Image:
    """What glTF takes a PNG to hold: integers, straight alpha, normals as RGB, and no levels."""
    pixels, is_color = image.straight_pixels(), any(role in COLOR_ROLES for role in roles)
    if set(roles) == {"normal"} and (encoding := normal_encoding(image)) != NormalEncoding():
        pixels = as_bytes(encoding.vectors(as_rgba(pixels, True) / np.float32(image.top)) * 0.5 + 0.5)
    elif image.is_linear:
        values = pixels * 0.5 + 0.5 if image.signed and not is_color else pixels
        pixels = as_bytes(values)
        if is_color:
            colors = 3 if image.channels > 2 else 1
            pixels[..., :colors] = encode_srgb_bytes(values[..., :colors])
    return Image(image.name, pixels, format="PNG")


def png_bytes(image: Image) -> bytes:
    """Of a plain image."""
    pixels = image.pixels
    if pixels.dtype == np.uint16:
        return _deep_png(pixels)
    from PIL.Image import fromarray

    file = io.BytesIO()
    fromarray(np.ascontiguousarray(pixels[..., 0] if image.channels == 1 else pixels)).save(file, "PNG")
    return file.getvalue()


def _deep_png(pixels: np.ndarray) -> bytes:
    """Pillow writes 16 bits only for grey."""
    height, width, channels = pixels.shape
    rows = np.ascontiguousarray(pixels, ">u2").reshape(height, -1).view(np.uint8)
    differences = np.diff(rows, axis=0, prepend=np.zeros_like(rows[:1]))
    chunks = (
        b"IHDR" + struct.pack(">IIBB3x", width, height, 16, (0, 4, 2, 6)[channels - 1]),
        b"IDAT" + zlib.compress(np.pad(differences, ((0, 0), (1, 0)), constant_values=2).tobytes()),
        b"IEND",
    )
    framed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
