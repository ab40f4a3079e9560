"""What the checks of containers and samplers share: reading stored numbers, and storing new ones."""

from dataclasses import replace

import numpy as np

from viewer.analysis.audit.records import Texture, Use
from viewer.images.color import encode_srgb
from viewer.images.image import Image
from viewer.images.mips import Recipe, as_rgba, mip_chain
from viewer.scene.material import COLOR_ROLES

_GPU_CONTAINERS = ("DDS", "KTX", "Basis Universal")
FEW_COLORS, _FEW_GREYS, _PATTERN_COLORS = 256, 32, 4


def is_gpu_container(image: Image) -> bool:
    """Engines upload these as they are, and make no levels for them."""
    return image.format.startswith(_GPU_CONTAINERS)


def is_color(image: Image, use: Use) -> bool:
    return use.role in COLOR_ROLES and not image.is_linear


def reads_alpha(image: Image, use: Use) -> bool:
    return 3 in channels_read(use) and image.channels in (2, 4)


def channels_read(use: Use) -> list[int]:
    if not use.meshes:
        return [0, 1, 2, 3]  # its role is only a guess
    if use.role == "base" and use.material.alpha_mode != "opaque":
        return [0, 1, 2, 3]
    return [0, 1, 2] if use.role in (*COLOR_ROLES, "normal") else [use.slot.channel]


def all_channels_read(texture: Texture) -> list[int]:
    return sorted({channel for use in texture.uses for channel in channels_read(use)})


def steps(image: Image, stored: np.ndarray) -> np.ndarray:
    """Rows of stored texels as RGBA from 0 to 255. Light too bright for that goes on rising, slowly."""
    values = as_rgba(stored, True).astype(np.float32)
    if not image.is_linear:
        return values * np.float32(255 / image.top)
    if not image.signed:
        values[..., :3] = encode_srgb(values[..., :3]) + np.log(values[..., :3].clip(1)) / 2.4
    return values * 255


def as_stored(image: Image, rgba: np.ndarray, encode: bool) -> np.ndarray:
    """RGBA texels in the image's own channels and type."""
    if encode:
        rgba = np.concatenate([encode_srgb(rgba[..., :3]), rgba[..., 3:]], axis=-1)
    own = rgba[..., ([0], [0, 3], [0, 1, 2], [0, 1, 2, 3])[image.channels - 1]]
    return (own if image.is_linear else np.rint(own.clip(0, 1) * image.top)).astype(image.dtype, order="C")


def with_fresh_levels(image: Image, use: Use) -> Image:
    """With a whole chain, averaged as its use calls for."""
    decode = is_color(image, use) and image.declared != "linear"
    weighs = use.role == "base" and reads_alpha(image, use) and image.has_alpha and not image.premultiplied
    straight = list(mip_chain(image, Recipe(decode, "straight")))[1:]
    levels = [level.whole() for level in straight]
    if weighs:
        for texels, level in zip(levels, list(mip_chain(image, Recipe(decode)))[1:], strict=True):
            weighted = level.whole()
            np.divide(weighted[..., :3], weighted[..., 3:], out=texels[..., :3], where=weighted[..., 3:] > 0)
    return replace(image, stored_levels=tuple(as_stored(image, texels, decode) for texels in levels))


def count_colors(image: Image, side: int = 128) -> int:
    """Among texels scattered over the image."""
    random = np.random.default_rng(0)
    x, y = (random.integers(0, extent, side * side) for extent in image.size)
    texels = np.ascontiguousarray(image.pixels[y, x])
    return len(np.unique(texels.view(f"V{texels.strides[0]}")))


def is_pixel_art(image: Image, use: Use) -> bool:
    """Few colours, under a sampler that keeps texels square. A lone image has only its colours to go by."""
    if use.meshes and use.slot.mag_filter != "nearest":
        return False
    colors = count_colors(image)
    sparse = image.pixels[::7, ::7]
    is_grey = image.channels < 3 or bool((sparse[..., 0] == sparse[..., 1]).all())
    if use.meshes:
        return colors <= (_FEW_GREYS if is_grey else FEW_COLORS)
    # Decoded blocks of a test pattern have few colours too.
    return not is_grey and _PATTERN_COLORS < colors <= FEW_COLORS // 4


def size_text(size: tuple[int, int]) -> str:
    return f"{size[0]} x {size[1]}"
