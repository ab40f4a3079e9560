"""The block encoders of three libraries, behind one call."""

from collections.abc import Callable
from functools import partial

import numpy as np

from viewer.images.blocks import BlockFormat

# From RGBA bytes, whose height and width are whole blocks, to those blocks in reading order.
Encoder = Callable[[np.ndarray], bytes]


def encoder_for(blocks: BlockFormat, is_srgb: bool, has_alpha: bool) -> Encoder:
    """For one thread at a time."""
    if blocks.codec == "ASTC":
        return _astc(blocks.footprint, is_srgb)
    if blocks.codec.startswith("ETC2"):
        return partial(_etc2, has_alpha=blocks.codec == "ETC2 RGBA")
    if blocks.codec.startswith("BC1"):
        return _bc1
    return partial(_bc, codec=blocks.codec, has_alpha=has_alpha)


def as_blocks(texels: np.ndarray, footprint: tuple[int, int]) -> np.ndarray:
    """Block rows x block columns x height x width x channels; a view, if `texels` is contiguous."""
    width, height = footprint
    return texels.reshape(len(texels) // height, height, -1, width, texels.shape[2]).swapaxes(1, 2)


def fill_hidden(texels: np.ndarray, hidden: np.ndarray, footprint: tuple[int, int]) -> np.ndarray:
    """Gives hidden texels the colour of their block's most typical other, so that they cost no bits."""
    if not hidden.any():
        return texels
    filled = texels.copy()
    blocks, holes = as_blocks(filled, footprint)[..., :3], as_blocks(hidden[..., None], footprint)
    colors = blocks.reshape(*blocks.shape[:2], -1, 3)
    shown = ~holes.reshape(*blocks.shape[:2], -1, 1)
    # The mean itself may lie between a palette's entries, and would pull its end points inwards.
    mean = (colors * shown).sum(axis=2, keepdims=True) / shown.sum(axis=2, keepdims=True).clip(1)
    distance = np.where(shown, np.square(colors - mean).sum(axis=3, keepdims=True), np.inf)
    typical = np.take_along_axis(colors, distance.argmin(axis=2, keepdims=True), axis=2)
    np.copyto(blocks, typical[:, :, None], where=holes)
    return filled


def _astc(footprint: tuple[int, int], is_srgb: bool) -> Encoder:
    import astc_encoder as arm

    profile = arm.ASTCProfile.LDR_SRGB if is_srgb else arm.ASTCProfile.LDR
    context = arm.ASTCContext(arm.ASTCConfig(profile, *footprint, 1, arm.ASTCQualityPreset.MEDIUM))

    def encode(texels: np.ndarray) -> bytes:
        image = arm.ASTCImage(arm.ASTCType.U8, texels.shape[1], texels.shape[0], 1, texels.tobytes())
        return context.compress(image, arm.ASTCSwizzle())

    return encode


def _etc2(texels: np.ndarray, has_alpha: bool) -> bytes:
    import etcpak

    compress = etcpak.compress_etc2_rgba if has_alpha else etcpak.compress_etc2_rgb
    # It swaps red and blue in the bytes that it is given, which here are a copy.
    return compress(texels.tobytes(), texels.shape[1], texels.shape[0])


def _bc(texels: np.ndarray, codec: str, has_alpha: bool = False) -> bytes:
    import ispc_texcomp as ispc

    height, width, _ = texels.shape
    channels = 2 if codec == "BC5" else 4
    data = texels[..., :channels].tobytes()
    surface = ispc.RGBASurface(data, width, height, width * channels)
    if codec == "BC7":
        profile = ispc.BC7EncSettings.from_profile("alpha_fast" if has_alpha else "fast")
        return ispc.compress_blocks_bc7(surface, profile)
    # Its BC1 buffer is twice as long as the blocks in it.
    return getattr(ispc, f"compress_blocks_{codec.lower()}")(surface)[
        : BlockFormat(codec).size(width, height)
    ]


def _bc1(texels: np.ndarray) -> bytes:
    """The library knows only opaque blocks. Those with holes keep its end points, in three-colour mode."""
    hidden = texels[..., 3] < 128
    texels = fill_hidden(texels, hidden, (4, 4))
    blocks = np.frombuffer(_bc(texels, "BC1"), [("ends", "<u2", 2), ("choices", "<u4")]).copy()
    holes = as_blocks(hidden[..., None], (4, 4)).reshape(-1, 16)
    # Equal end points select that mode too, so such a block must not use its transparent index by chance.
    redone = holes.any(axis=1) | (blocks["ends"][:, 0] <= blocks["ends"][:, 1])
    ends = np.sort(blocks["ends"][redone], axis=1)
    palette = (ends[..., None] >> np.array([11, 5, 0]) & (31, 63, 31)) * (255 / np.array([31, 63, 31]))
    palette = np.concatenate([palette, palette.mean(axis=1, keepdims=True)], axis=1)
    colors = as_blocks(texels, (4, 4)).reshape(-1, 16, 1, 4)[redone, ..., :3]
    nearest = np.square(colors - palette[:, None]).sum(axis=-1).argmin(axis=-1)
    blocks["ends"][redone] = ends
    blocks["choices"][redone] = (np.where(holes[redone], 3, nearest) << np.arange(0, 32, 2)).sum(axis=1)
    return blocks.tobytes()
