"""OpenEXR: its main layer, with its stored mip levels."""

import re
from typing import Any

import numpy as np

from viewer.loaders.images.encodings import odd_primaries
from viewer.loaders.images.exr_layers import Layer, layers_of
from viewer.loaders.images.oiio import check_header, opened, read_level
from viewer.loaders.images.texels import Decoded, Unreadable, check_size

_MOST_PARTS = 1024
# Names of linear Rec. 709, and of data that is no colour, without their punctuation.
_PLAIN_SPACE = re.compile(
    r"(lin|linear|scenelinear)(rec709|srgb)*(scene|display)?|data|raw|noncolor|unknown|"
)


def read(data: bytes, upright: bool) -> Decoded:
    with opened(data, "exr") as file:
        decoded = Decoded([], premultiplied=True)
        shared = _encoding(file.spec())
        layer = _choose_layer(file, decoded)
        file.seek_subimage(layer.part, 0)
        spec = file.spec()
        check_header(file, 2 * spec.nchannels, len(data))
        decoded.encoding = _encoding(spec) or shared
        decoded.is_cube = spec.get_string_attribute("textureformat").startswith("CubeFace")
        if decoded.is_cube:
            decoded.notes.append("is a cube map; its faces are not joined")

        def level_at(level: int) -> np.ndarray:
            pixels = read_level(file, level, layer.channels, "float", layer.part)
            return np.insert(pixels, 2, 0, axis=2) if layer.lacks_blue else pixels

        window = (spec.x, spec.y, spec.width, spec.height)
        if window != (spec.full_x, spec.full_y, spec.full_width, spec.full_height):
            check_size(spec.full_width, spec.full_height)
            decoded.levels.append(_in_display_window(level_at(0), spec))
            if file.seek_subimage(layer.part, 1):
                decoded.notes.append("stored mips are left out: they do not cover its display window")
            return decoded
        decoded.levels.append(level_at(0))
        for level in range(1, max(spec.width, spec.height).bit_length()):
            if not file.seek_subimage(layer.part, level):
                break
            size = (max(spec.width >> level, 1), max(spec.height >> level, 1))
            if (file.spec().width, file.spec().height) != size:
                decoded.notes.append(f"stored mips from level {level} on are left out: their sizes round up")
                break
            decoded.levels.append(level_at(level))
        return decoded


def _choose_layer(file: Any, decoded: Decoded) -> Layer:
    names = file.spec().channelnames
    if "RY" in names:
        raise Unreadable("luminance-chroma channels are not supported; save it as RGB")
    layers: list[Layer] = []
    for part in range(_MOST_PARTS):
        if not file.seek_subimage(part, 0):
            break
        spec = file.spec()
        if not spec.deep:
            layers += layers_of(part, spec.get_string_attribute("name"), spec.channelnames)
    file.geterror()
    if not layers:
        raise Unreadable(f"its channels ({', '.join(names[:8])}) are deep, or neither RGB nor grey")
    best, *others = sorted(layers)
    if others:
        listed = ", ".join(repr(other.name[:40]) for other in others[:4]) + ", ..." * (len(others) > 4)
        taken = "the unnamed layer" if best.is_unnamed else f"the layer {best.name[:80]!r}"
        (decoded.remarks if best.is_unnamed else decoded.notes).append(f"{taken} is shown, and not {listed}")
    elif best.name and not best.is_unnamed:
        decoded.remarks.append(f"the layer {best.name[:80]!r} is shown")
    return best


def _encoding(spec: Any) -> str | None:
    if spec.get_int_attribute("acesImageContainerFlag"):
        return "the colour space ACES2065-1"
    for attribute in ("colorInteropID", "oiio:ColorSpace", "ocio:ColorSpace", "colorSpace"):
        name = spec.get_string_attribute(attribute)
        if not _PLAIN_SPACE.fullmatch(re.sub(r"[^a-z0-9]", "", name.lower())):
            return f"the colour space {name[:80]!r}" + " (ACEScg)" * name.startswith("lin_ap1")
    return odd_primaries(spec.getattribute("chromaticities"))


def _in_display_window(pixels: np.ndarray, spec: Any) -> np.ndarray:
    """The display window is the picture; a file may store less of it, or more."""
    canvas = np.zeros((spec.full_height, spec.full_width, pixels.shape[2]), np.float32)
    x, y = spec.x - spec.full_x, spec.y - spec.full_y
    target, source = canvas[max(y, 0) :, max(x, 0) :], pixels[max(-y, 0) :, max(-x, 0) :]
    height, width = np.minimum(target.shape[:2], source.shape[:2])
    target[:height, :width] = source[:height, :width]
    return canvas
