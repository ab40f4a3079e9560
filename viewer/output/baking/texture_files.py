"""An image and a recipe to the bytes of a texture file."""

import io
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from viewer.images.color import encode_srgb, encode_srgb_bytes
from viewer.images.encoding import Codec, as_floats
from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, kept_sizes, mip_chain
from viewer.images.resample import strips
from viewer.images.spread import spread, spread_under_clear
from viewer.output.baking.dds import dds_file
from viewer.output.baking.formats import Container, TexelFormat, texel_format
from viewer.output.baking.ktx2 import ktx2_file

_NOTHING = 1e-6  # an alpha or a length too small to divide by


def _straight(texels: np.ndarray, recipe: Recipe) -> np.ndarray:
    texels = texels.copy()  # the next level is made from these
    if recipe.normals:
        normals = 2 * texels[..., :3] - 1
        lengths = np.linalg.norm(normals, axis=-1, keepdims=True)
        texels[..., :3] = 0.5 + 0.5 * np.where(
            lengths > _NOTHING, normals / lengths.clip(_NOTHING), (0, 0, 1)
        )
    elif recipe.alpha == "premultiplied":
        texels[..., :3] /= texels[..., 3:].clip(_NOTHING)
    return texels


def quantized(texels: np.ndarray, format_: TexelFormat) -> np.ndarray:
    if format_.is_float:
        largest = np.finfo(format_.dtype).max
        return texels.clip(-largest, largest)
    texels, top = texels.clip(0, 1), np.iinfo(format_.dtype).max
    stored = (texels * top + 0.5).astype(format_.dtype)
    if format_.srgb:
        color = texels[..., :3]
        stored[..., :3] = encode_srgb_bytes(color) if top == 255 else encode_srgb(color) * top + 0.5
    return stored


def for_storage(recipe: Recipe) -> Recipe:
    """Without what BC5 cannot hold."""
    return (
        replace(recipe, decode=False, alpha="ignored", coverage=None) if recipe.storage == "bc5" else recipe
    )


def with_byte_cutoff(recipe: Recipe, format_: TexelFormat) -> Recipe:
    """Its cutoff moved to where rounding to bytes puts it, so that no texel crosses it afterwards."""
    if not recipe.coverage or format_.dtype != "u1":
        return recipe
    channel, cutoff = recipe.coverage
    return replace(recipe, coverage=(channel, (math.ceil(cutoff * 255) - 0.5) / 255))


def stored_levels(image: Image, recipe: Recipe, format_: TexelFormat) -> Iterator[np.ndarray]:
    """RGBA of the format's type, with straight alpha and unit normals, before any block compression."""
    size = kept_sizes(image, recipe)[0]
    recipe = with_byte_cutoff(recipe, format_)
    # A chain of normals has no alpha, where a map may keep its heights.
    has_extra = recipe.normals and recipe.alpha != "ignored"
    extras = mip_chain(image, replace(recipe, normals=None), size) if has_extra else None
    for level in mip_chain(image, recipe, size):
        stored = np.empty((level.size[1], level.size[0], 4), format_.dtype)
        seen = np.empty(stored.shape[:2], bool)
        extra = next(extras) if extras else None
        for rows in strips(*level.size):
            texels = _straight(level.rows(rows), recipe)
            if extra:
                texels[..., 3] = extra.rows(rows)[..., 3]
            stored[rows], seen[rows] = quantized(texels, format_), texels[..., 3] > _NOTHING
        if recipe.alpha == "premultiplied" and seen.any() and not seen.all():
            # The source's faintest texels may be mixed with an old background. Averaged ones are right.
            is_source = level.size == image.size
            stored[..., :3] = spread(stored[..., :3], seen)
            stored = spread_under_clear(Image("", stored)).pixels if is_source else stored
        yield stored


def _packed(stored: np.ndarray, recipe: Recipe, format_: TexelFormat) -> bytes:
    if format_.blocks is None:
        return stored.tobytes()
    if format_.blocks.codec == "BC1" and recipe.coverage:
        # Its one bit of alpha must be cut where the material cuts.
        stored[..., 3] = 255 * (stored[..., 3] >= recipe.coverage[1] * 255)
    as_stored = replace(recipe, alpha="ignored" if recipe.alpha == "ignored" else "straight", normals=None)
    level = Level((stored.shape[1], stored.shape[0]), lambda rows: as_floats(stored[rows], format_.srgb))
    return Codec(Image("", stored), as_stored).encode_level(level)


def _png_file(pixels: np.ndarray) -> bytes:
    height, width, channels = pixels.shape
    if pixels.dtype == np.uint8:
        import PIL.Image

        file = io.BytesIO()
        PIL.Image.fromarray(pixels[..., 0] if channels == 1 else pixels).save(file, "PNG")
        return file.getvalue()
    # Pillow cannot write 16-bit colour. Each row is stored as its difference from the one above.
    rows = np.ascontiguousarray(pixels, ">u2").view(np.uint8).reshape(height, -1)
    filtered = np.insert(np.diff(rows, axis=0, prepend=np.uint8(0)), 0, 2, axis=1)
    header = struct.pack(">2I2B3x", width, height, 16, (0, 4, 2, 6)[channels - 1])
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(filtered.tobytes()), b"IEND")
    framed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def texture_file(
    image: Image, recipe: Recipe, container: Container, report: Callable[[float], None] = lambda _: None
) -> bytes:
    """A PNG holds only the first level. `report` is told the share that is done."""
    recipe = for_storage(recipe)
    format_ = texel_format(image, recipe, container)
    levels = stored_levels(image, recipe, format_)
    if container == "png":
        color = [0] if image.channels <= 2 and not recipe.normals else [0, 1, 2]
        return _png_file(next(levels).take(color + [3] * (recipe.alpha != "ignored"), axis=2))
    packed = []
    for stored in levels:
        packed.append(_packed(stored, recipe, format_))
        report(1 - 0.25 ** len(packed))
    size = kept_sizes(image, recipe)[0]
    if container == "dds":
        return dds_file(format_, size, packed, recipe.alpha)
    return ktx2_file(format_, size, packed)
