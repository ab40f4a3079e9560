"""Image files, recognised by content."""

from functools import partial
from pathlib import Path

import numpy as np

from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.loaders.files import read_bytes
from viewer.loaders.images.formats import READABLE, decode, identify
from viewer.loaders.images.texels import Unreadable, replace_non_finite, spending, turn_upright
from viewer.loaders.log import LoadLog

__all__ = ["decode_image", "load_image", "looks_like_image"]


def looks_like_image(head: bytes, path: Path) -> bool:
    """Also true of formats that we only know by name, so that `load_image` gets to name them."""
    return identify(head, path.name) is not None


def load_image(path: Path, log: LoadLog, *, upright: bool = False, color: bool = True) -> Image:
    """`upright` applies the EXIF orientation. A model's coordinates address the stored order.

    Without `color` there is no warning of a declared colour encoding: it means nothing in a map of data,
    and glTF says to ignore it.
    """
    log.files.add(path)
    return _image(read_bytes(path), path.name, str(path), log, upright, color)


def decode_image(data: bytes, name: str, log: LoadLog) -> Image:
    return _image(data, name, name, log, upright=False, color=False)


def _image(data: bytes, name: str, label: str, log: LoadLog, upright: bool, color: bool) -> Image:
    kind = identify(data[:512], name)
    if kind not in READABLE:
        problem = f"{kind} images are not supported" if kind else "not a recognised image"
        raise InputError(f"{label}: {problem}; the formats read are {', '.join(READABLE)}")
    try:
        with spending(partial(log.spend_texels, label)):
            decoded = decode(kind, data, upright)
        replaced = [replace_non_finite(level) for level in decoded.levels]
        levels = [np.ascontiguousarray(turn_upright(level, decoded.orientation)) for level in decoded.levels]
    except Unreadable as error:
        raise InputError(f"{label}: cannot read this {kind} image: {' '.join(str(error).split())}") from None
    except MemoryError:
        raise FatalInputError(f"{label}: not enough memory to decode this {kind} image") from None
    if any(replaced):
        log.warn(f"{label}: replaced {sum(replaced)} non-finite values (NaN or infinity)")
    if color and decoded.encoding:
        assumed = "linear Rec. 709" if levels[0].dtype.kind == "f" else "sRGB"
        log.warn(f"{label}: declares {decoded.encoding}, which is not applied; colour is taken as {assumed}")
    for note in decoded.notes:
        log.warn(f"{label}: {note}")
    for remark in decoded.remarks:
        log.note(f"{label}: {remark}")
    is_premultiplied = decoded.premultiplied and levels[0].shape[2] in (2, 4)
    return Image(
        name,
        levels[0],
        tuple(levels[1:]),
        f"{kind}, {decoded.codec}" if decoded.codec else kind,
        premultiplied=("light" if decoded.srgb_format else "numbers") if is_premultiplied else None,
        signed=decoded.signed,
        is_cube=decoded.is_cube,
        alpha_is_data=decoded.alpha_is_data,
    )
