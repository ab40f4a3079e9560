"""OpenEXR: the first part's colour, with its stored mip levels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from viewer.loaders.images.encodings import odd_primaries
from viewer.loaders.images.oiio import check_header, opened, read_level
from viewer.loaders.images.texels import Decoded, Unreadable, check_size


def read(data: bytes, upright: bool) -> Decoded:
    with opened(data, "exr") as file:
        spec = file.spec()
        check_header(file, 2 * spec.nchannels if "RY" not in spec.channelnames else 2, len(data))
        channels = _channels(spec.channelnames)
        decoded = Decoded([], premultiplied=True, encoding=odd_primaries(spec.getattribute("chromaticities")))
        window = (spec.x, spec.y, spec.width, spec.height)
        if window != (spec.full_x, spec.full_y, spec.full_width, spec.full_height):
            check_size(spec.full_width, spec.full_height)
            decoded.levels.append(_in_display_window(read_level(file, 0, channels, "float"), spec))
            return decoded
        decoded.levels.append(read_level(file, 0, channels, "float"))
        for level in range(1, max(spec.width, spec.height).bit_length()):
            if not file.seek_subimage(0, level):
                break
            size = (max(spec.width >> level, 1), max(spec.height >> level, 1))
            if (file.spec().width, file.spec().height) != size:
                decoded.notes.append(f"stored mips from level {level} on are left out: their sizes round up")
                break
            decoded.levels.append(read_level(file, level, channels, "float"))
        return decoded


def _channels(names: Sequence[str]) -> list[int]:
    """The colour and alpha of the unnamed layer, or else of the first layer that has colour."""
    if "RY" in names:
        raise Unreadable("luminance-chroma channels are not supported; save it as RGB")
    layers: dict[str, dict[str, int]] = {"": {}}
    for index, name in enumerate(names):
        layer, _, channel = name.rpartition(".")
        layers.setdefault(layer, {})[channel.upper()] = index
    for wanted in ("RGB", "XYZ", "Y"):
        for found in layers.values():
            if all(channel in found for channel in wanted):
                return [found[channel] for channel in wanted + "A" if channel in found]
    if len(names) == 1:
        return [0]
    raise Unreadable(f"its channels ({', '.join(names[:8])}) are neither RGB nor grey")


def _in_display_window(pixels: np.ndarray, spec: Any) -> np.ndarray:
    """The display window is the picture; a file may store less of it, or more."""
    canvas = np.zeros((spec.full_height, spec.full_width, pixels.shape[2]), np.float32)
    x, y = spec.x - spec.full_x, spec.y - spec.full_y
    target, source = canvas[max(y, 0) :, max(x, 0) :], pixels[max(-y, 0) :, max(-x, 0) :]
    height, width = np.minimum(target.shape[:2], source.shape[:2])
    target[:height, :width] = source[:height, :width]
    return canvas
