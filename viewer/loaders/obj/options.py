"""The options of an MTL texture statement: where its image lies, and what its texels mean."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from viewer.images.color import decode_srgb
from viewer.images.image import Image
from viewer.images.resample import strips
from viewer.loaders.obj.library import Map, Report
from viewer.scene.material import Slot, Wrap
from viewer.scene.tiles import each_tile

# What a map holds. With no -imfchan, MTL's own scalars are luminance; those of its extensions are red.
Kind = Literal["color", "normal", "luminance", "red", "alpha"]
_CHANNELS = {"r": 0, "g": 1, "b": 2, "m": 3, "a": 3}
_LUMINANCE = (0.2126, 0.7152, 0.0722)
_ON, _OFF = ("on", "1", "true"), ("off", "0", "false")
_SPACES = {"srgb": "srgb", "linear": "linear", "raw": "linear", "non-color": "linear"}


@dataclass(frozen=True)
class Conversion:
    """What is done to a map's texels, in this order, where a slot and a factor cannot say it."""

    # The channel that becomes a grey image; None keeps the colours.
    channel: int | Literal["luminance"] | None = None
    decode: bool = False  # from sRGB
    base: float = 0.0
    gain: float = 1.0
    invert: bool = False
    exponent: float | None = None  # texels scale this Phong exponent, and become roughness
    to_float: bool = False  # which marks colour as linear

    def __call__(self, image: Image) -> Image:
        levels = [self._level(level, image.top) for level in (image.pixels, *image.stored_levels)]
        return replace(image, pixels=levels[0], stored_levels=tuple(levels[1:]))

    def _level(self, pixels: np.ndarray, top: int) -> np.ndarray:
        height, width, channels = pixels.shape
        is_float = self.to_float or pixels.dtype.kind == "f"
        shape = (height, width, channels if self.channel is None else 1)
        level = np.empty(shape, np.float32 if is_float else pixels.dtype)
        for rows in strips(width, height):
            with np.errstate(over="ignore"):
                values = self._values(pixels[rows] / top)
            level[rows] = values.clip(-1e30, 1e30) if is_float else np.rint(values.clip(0, 1) * top)
        return level

    def _values(self, texels: np.ndarray) -> np.ndarray:
        colors = 3 if texels.shape[2] > 2 else 1
        values, alpha = texels[..., :colors], texels[..., colors:]
        if self.channel == "luminance":
            values = (values @ _LUMINANCE)[..., None] if colors == 3 else values
        elif self.channel == 3:
            values = alpha if alpha.size else np.ones_like(values[..., :1])
        elif self.channel is not None:
            values = values[..., min(self.channel, colors - 1), None]
        values = self.base + self.gain * (decode_srgb(values) if self.decode else values)
        if self.invert:
            values = 1 - values
        if self.exponent is not None:
            values = phong_roughness(self.exponent * values)
        return np.concatenate([values, alpha], axis=2) if self.channel is None else values


# Converted images, which materials share as they do the files'.
Derived = dict[tuple[Image, Conversion], Image]


def phong_roughness(exponent: float | np.ndarray) -> np.ndarray:
    """Blinn-Phong's exponent as a microfacet width (Walter et al. 2007), whose root is the roughness."""
    return np.asarray((2 / (np.maximum(exponent, 0) + 2)) ** 0.25)


def slot_for(
    image: Image, texture: Map, kind: Kind, report: Report, derived: Derived, change: Conversion
) -> Slot:
    """`change` is what the statement's keyword asks for; its options add to that."""
    for option in _unread(image, texture, kind):
        report.left_out(f"the option {option} of {texture}")
    if kind != "normal":
        change = _with_color_space(change, image, texture, kind)
    channel = None if kind in ("color", "normal") else _channel(image, texture, kind)
    if change != Conversion() or channel == "luminance":
        change, channel = replace(change, channel=channel), 0
        if (image, change) not in derived:
            derived[image, change] = each_tile(partial(_converted, change, report), image)
        image = derived[image, change]
    (su, sv), (ou, ov) = texture.option("-s", 1.0, 1.0), texture.option("-o", 0.0, 0.0)
    wrap: Wrap = "clamp" if texture.words.get("-clamp") in _ON else "repeat"
    return Slot(
        image,
        # The file's v runs up and ours down: v' = 1 - (sv (1 - v) + ov).
        transform=(su, 0.0, ou, 0.0, sv, 1 - sv - ov),
        wrap=(wrap, wrap),
        channel=channel if isinstance(channel, int) else 0,
    )


def _converted(change: Conversion, report: Report, image: Image) -> Image:
    report.log.spend_texels(f"{report.definition.source}: {image.name}", math.prod(image.size))
    return change(image)


def _with_color_space(change: Conversion, image: Image, texture: Map, kind: Kind) -> Conversion:
    space = _SPACES.get(texture.words.get("-colorspace", ""))
    if kind == "color" and not image.is_linear:
        return replace(change, to_float=space == "linear")
    return replace(change, decode=space == "srgb" and _channel(image, texture, kind) != 3)


def _channel(image: Image, texture: Map, kind: Kind) -> int | Literal["luminance"]:
    named = texture.words.get("-imfchan", "")
    if named in _CHANNELS:
        return _CHANNELS[named]
    if named != "l" and kind != "luminance":
        return 3 if kind == "alpha" else 0
    if image.pixels.shape[2] < 3:
        return 0
    width, height = image.size
    sample = image.pixels[:: height // 61 + 1, :: width // 61 + 1, :3] / image.top
    # Red will do for grey, allowing for JPEG's noise; and one-channel formats fill only red.
    is_grey = np.ptp(sample, axis=2).max() <= 0.02
    return 0 if is_grey or (named != "l" and not sample[..., 1:].any()) else "luminance"


def _unread(image: Image, texture: Map, kind: Kind) -> list[str]:
    """The options that would change the picture, and are not applied."""
    words, has_channels = texture.words, kind not in ("color", "normal")
    space = _SPACES.get(words.get("-colorspace", "linear"))
    (resolution,) = texture.option("-texres", 0)
    matters = {
        "-blendu": words.get("-blendu") in _OFF,
        "-blendv": words.get("-blendv") in _OFF,
        "-boost": any(texture.option("-boost", 0)),
        "-cc": words.get("-cc") in _ON,
        "-t": any(texture.option("-t", 0, 0, 0)),
        "-texres": resolution > 0 and image.size != (resolution, resolution),
        "-type": "-type" in words,
        "-imfchan": "-imfchan" in words
        and words["-imfchan"] != "l"
        and not (has_channels and words["-imfchan"] in _CHANNELS),
        "-colorspace": space is None or (kind == "normal" and space == "srgb"),
        "-mm": kind == "normal" and texture.option("-mm", 0, 1) != [0, 1],
    }
    return [option for option, does in matters.items() if does]
