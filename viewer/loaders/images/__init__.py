"""Image files, recognised by content."""

import math
import zlib
from functools import partial
from pathlib import Path

import numpy as np

from viewer.errors import FatalInputError, InputError
from viewer.images.deferred import Deferred
from viewer.images.image import Image
from viewer.loaders.files import read_bytes
from viewer.loaders.images.formats import READABLE, decode, identify, shorten
from viewer.loaders.images.stand_ins import stand_in
from viewer.loaders.images.texels import Decoded, Unreadable, replace_non_finite, spending, turn_upright
from viewer.loaders.log import LoadLog

__all__ = ["decode_image", "load_image", "load_model_image", "looks_like_image"]

# An image is decoded at once, and kept, if it is small and so is the model so far.
_SMALL_IMAGE, _SMALL_MODEL = 1024 * 1024, 8 * 1024 * 1024
_LINGERING_TEXELS = 4 * 4096 * 4096
_TOP_ROWS = 16


def looks_like_image(head: bytes, path: Path) -> bool:
    """Also true of formats that we only know by name, so that `load_image` gets to name them."""
    return identify(head, path.name) is not None


def load_image(path: Path, log: LoadLog, *, upright: bool = False, color: bool = True) -> Image:
    """`upright` applies the EXIF orientation. A model's coordinates address the stored order.

    Without `color` there is no warning of a declared colour encoding: it means nothing in a map of data,
    and glTF says to ignore it.
    """
    log.files.add(path)
    return _File(read_bytes(path), path.name, str(path), log, color).whole(upright)


def load_model_image(path: Path, log: LoadLog, *, color: bool) -> Image:
    """As `load_image`, but a large one is decoded on first use, and damage found then is a warning."""
    log.files.add(path)
    return _File(read_bytes(path), path.name, str(path), log, color).on_demand()


def decode_image(data: bytes, name: str, log: LoadLog, *, within: Path | None = None) -> Image:
    """As `load_model_image`, for one that is held `within` a model's file."""
    return _File(data, name, f"{within}: {name}" if within else name, log, color=False).on_demand()


class _File:
    """An image's encoded bytes, which are held so that nothing depends on the file after the load."""

    def __init__(self, data: bytes, name: str, label: str, log: LoadLog, color: bool) -> None:
        kind = identify(data[:512], name)
        if kind not in READABLE:
            problem = f"{kind} images are not supported" if kind else "not a recognised image"
            raise InputError(f"{label}: {problem}; the formats read are {', '.join(READABLE)}")
        self._data, self._kind, self._name, self._label = data, kind, name, label
        self._log, self._color = log, color

    def whole(self, upright: bool) -> Image:
        decoded = self._counted(upright)
        return self._image(decoded, decoded.levels[0])

    def on_demand(self) -> Image:
        if image := self._from_top_rows():
            return image
        decoded = self._counted(upright=False)
        first = decoded.levels[0]
        if len(decoded.levels) > 1 or not self._is_worth_freeing(first.shape, first.dtype):
            return self._image(decoded, first)
        deferred = self._deferred(first.shape, first.dtype)
        deferred.texels = first
        return self._image(decoded, deferred)

    def _from_top_rows(self) -> Image | None:
        """The first rows tell all that the whole would, but for damage. None if it must be decoded now."""
        try:
            short = shorten(self._kind, self._data, _TOP_ROWS)
            if short is None or not self._is_large(short.size):
                return None
            top = decode(self._kind, short.data, False)
        except (Unreadable, MemoryError):
            return None  # decoding it all gives the right words
        rows = top.levels[0]
        shape = (short.size[1], *rows.shape[1:])
        if not self._is_worth_freeing(shape, rows.dtype):
            return None
        digest = hash((self._label, zlib.crc32(self._data)))
        is_suspect = self._log.trusted is not None and digest not in self._log.trusted
        self._log.spend_texels(self._label, math.prod(short.size))
        deferred = self._deferred(shape, rows.dtype)
        deferred.top_rows = rows
        if is_suspect:
            deferred.texels = self._decoded(upright=False, padded=True).levels[0]
        self._log.deferred.add(digest)
        return self._image(top, deferred)

    def _is_large(self, size: tuple[int, ...]) -> bool:
        return math.prod(size) > _SMALL_IMAGE or self._log.texels > _SMALL_MODEL

    def _is_worth_freeing(self, shape: tuple[int, ...], dtype: np.dtype) -> bool:
        return self._is_large(shape[:2]) and len(self._data) < 0.9 * math.prod(shape) * dtype.itemsize

    def _deferred(self, shape: tuple[int, ...], dtype: np.dtype) -> Deferred:
        may_linger = self._log.texels <= _LINGERING_TEXELS
        return Deferred(shape, dtype, partial(self._late, shape, dtype), may_linger=may_linger)

    def _late(self, shape: tuple[int, ...], dtype: np.dtype, uses: set[str]) -> np.ndarray:
        try:
            return self._decoded(upright=False, padded=True).levels[0]
        except FatalInputError:
            raise
        except InputError as error:
            self._log.warn(str(error))
            return stand_in(shape, dtype, uses)

    def _counted(self, upright: bool) -> Decoded:
        with spending(partial(self._log.spend_texels, self._label)):
            return self._decoded(upright)

    def _decoded(self, upright: bool, padded: bool = False) -> Decoded:
        label, kind = self._label, self._kind
        try:
            decoded = decode(kind, self._data, upright, padded)
            replaced = sum(map(replace_non_finite, decoded.levels))
            turned = (turn_upright(level, decoded.orientation) for level in decoded.levels)
            decoded.levels = list(map(np.ascontiguousarray, turned))
        except Unreadable as error:
            cause = " ".join(str(error).split())
            raise InputError(f"{label}: cannot read this {kind} image: {cause}") from None
        except MemoryError:
            raise FatalInputError(f"{label}: not enough memory to decode this {kind} image") from None
        if replaced:
            self._log.warn(f"{label}: replaced {replaced} non-finite values (NaN or infinity)")
        return decoded

    def _image(self, decoded: Decoded, pixels: np.ndarray | Deferred) -> Image:
        log, label = self._log, self._label
        if self._color and decoded.encoding:
            assumed = "linear Rec. 709" if pixels.dtype.kind == "f" else "sRGB"
            log.warn(
                f"{label}: declares {decoded.encoding}, which is not applied; colour is taken as {assumed}"
            )
        for note in decoded.notes:
            log.warn(f"{label}: {note}")
        for remark in decoded.remarks:
            log.note(f"{label}: {remark}")
        is_premultiplied = decoded.premultiplied and pixels.shape[2] in (2, 4)
        return Image(
            self._name,
            pixels,
            tuple(decoded.levels[1:]),
            f"{self._kind}, {decoded.codec}" if decoded.codec else self._kind,
            premultiplied=("light" if decoded.srgb_format else "numbers") if is_premultiplied else None,
            signed=decoded.signed,
            is_cube=decoded.is_cube,
            alpha_is_data=decoded.alpha_is_data,
            declared=decoded.declared if pixels.dtype == np.uint8 else None,
        )
