"""The block encoders of three libraries, behind one call."""

from collections.abc import Callable
from functools import partial

import numpy as np

from viewer.images.blocks import BlockFormat

# From RGBA bytes, whose height and width are whole blocks, to those blocks in reading order.
Encoder = Callable[[np.ndarray], bytes]

_COLOR_BLOCK = np.dtype([("ends", "<u2", 2), ("choices", "<u4")])
_565_SHIFTS, _565_TOPS = np.array([11, 5, 0]), np.array([31, 63, 31])
_CHOICE_SHIFTS = np.arange(0, 32, 2)


def encoder_for(blocks: BlockFormat, is_srgb: bool, has_alpha: bool) -> Encoder:
    """For one thread at a time."""
    if blocks.codec == "ASTC":
        return _astc(blocks.footprint, is_srgb)
    if blocks.codec.startswith("ETC2"):
        return partial(_etc2, has_alpha=blocks.codec == "ETC2 RGBA")
    if blocks.codec.startswith("BC1"):
        return _bc1
    if blocks.codec == "BC3":
        return _bc3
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
    hidden = texels[..., 3] < 128
    texels = fill_hidden(texels, hidden, (4, 4))
    blocks = np.frombuffer(_bc(texels, "BC1"), _COLOR_BLOCK).copy()
    colors, holes = _block_colors(texels), as_blocks(hidden[..., None], (4, 4)).reshape(-1, 16)
    _mend_pure_hues(blocks, colors)
    # The library knows only opaque blocks. Those with holes keep its end points, in three-colour mode.
    # Equal end points select that mode too, so such a block must not use its transparent index by chance.
    redone = holes.any(axis=1) | (blocks["ends"][:, 0] <= blocks["ends"][:, 1])
    ends = np.sort(blocks["ends"][redone], axis=1)
    choices = np.where(holes[redone], 3, _nearest(colors[redone], ends, (0, 1, 1 / 2)))
    blocks["ends"][redone], blocks["choices"][redone] = ends, (choices << _CHOICE_SHIFTS).sum(axis=1)
    return blocks.tobytes()


def _bc3(texels: np.ndarray) -> bytes:
    halves = np.frombuffer(_bc(texels, "BC3"), _COLOR_BLOCK).copy()
    _mend_pure_hues(halves[1::2], _block_colors(texels))
    return halves.tobytes()


def _block_colors(texels: np.ndarray) -> np.ndarray:
    return as_blocks(texels, (4, 4)).reshape(-1, 16, 4)[..., :3]


def _nearest(colors: np.ndarray, ends: np.ndarray, mixes: tuple[float, ...]) -> np.ndarray:
    """For each texel, the closest of these mixes of its block's two end points."""
    first, last = np.hsplit((ends[..., None] >> _565_SHIFTS & _565_TOPS) * (255 / _565_TOPS), 2)
    palette = first + (last - first) * np.array(mixes)[:, None]
    return np.square(colors[:, :, None] - palette[:, None]).sum(axis=-1).argmin(axis=-1)


def _mend_pure_hues(blocks: np.ndarray, colors: np.ndarray) -> None:
    """The library seeks a block's axis from grey, so it flattens one with none of that: red beside green."""
    sums = colors[..., 0].astype(np.int16) + colors[..., 1] + colors[..., 2]
    lost = np.flatnonzero((sums == sums[:, :1]).all(axis=1))
    lost = lost[np.ptp(colors[lost], axis=1).max(axis=1) > 8]
    colors, each = colors[lost], np.arange(len(lost))
    widest = colors[each, :, np.ptp(colors, axis=1).argmax(axis=1)]
    extremes = colors[each[:, None], np.stack([widest.argmin(axis=1), widest.argmax(axis=1)], axis=1)]
    packed = (np.rint(extremes * (_565_TOPS / 255)).astype(int) << _565_SHIFTS).sum(axis=-1)
    ends = np.sort(packed, axis=1)[:, ::-1]
    choices = _nearest(colors, ends, (0, 1, 1 / 3, 2 / 3))
    blocks["ends"][lost], blocks["choices"][lost] = ends, (choices << _CHOICE_SHIFTS).sum(axis=1)
