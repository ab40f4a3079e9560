"""TIFF, OpenEXR and BC6H, and a second opinion on JPEG, through OpenImageIO."""

import atexit
import gc
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import numpy as np
import OpenImageIO

from viewer.loaders.images.encodings import odd_primaries, odd_profile
from viewer.loaders.images.texels import DEFLATE_RATIO, LZW_RATIO, Decoded, Unreadable, check_room, check_size

# The best that each compression can do. Those not listed are held to a bound that none comes near.
_RATIOS = {
    "none": 1,
    "packbits": 64,
    "rle": 64,
    "lzw": LZW_RATIO,
    "zip": DEFLATE_RATIO,
    "zips": DEFLATE_RATIO,
}
_ANY_RATIO = 100_000
_LARGE = 4096 * 4096
_WHITE_IS_ZERO, _LAB = 0, (8, 9, 10)

# The command freezes the collector to exit sooner, and the binding would then list its objects as leaks.
atexit.register(gc.unfreeze)


def read_tiff(data: bytes, upright: bool) -> Decoded:
    with _opened(data, "tif") as file:
        spec = file.spec()
        photometric = spec.get_int_attribute("tiff:PhotometricInterpretation")
        if photometric in _LAB:
            raise Unreadable("Lab colour is not supported; save it as RGB")
        colors = 1 if spec.nchannels < 3 or photometric < 2 else 3
        channels = list(range(colors))
        if spec.alpha_channel >= colors or spec.nchannels == 2:
            channels.append(max(spec.alpha_channel, colors))
        # A palette is reported as three channels, but stored as one.
        bits = spec.get_int_attribute("oiio:BitsPerSample", 8) * (spec.nchannels if photometric == 2 else 1)
        _check(file, bits / 8, len(data))
        kind = str(spec.format)
        # For some layouts of the wider types the library returns rubbish, and no error.
        if kind not in ("uint8", "int8", "uint16", "int16", "half", "float"):
            raise Unreadable(f"samples of type {kind} are not supported; save it as 32-bit float")
        pixels, notes = _read(file, 0, channels, kind if "int" in kind else "float"), []
        if pixels.dtype.kind == "i":
            pixels = pixels.view(f"u{pixels.itemsize}")
            pixels ^= 1 << 8 * pixels.itemsize - 1
            notes.append("its samples are signed, so zero is shown as mid-grey")
        # The library inverts only samples of up to 8 bits.
        if photometric == _WHITE_IS_ZERO and pixels.dtype == np.uint16:
            np.invert(pixels[..., 0], out=pixels[..., 0])
        profile = spec.getattribute("ICCProfile") if "int" in kind else None
        return Decoded(
            [pixels],
            notes=notes,
            encoding=None if profile is None else odd_profile(bytes(profile)),
            premultiplied=spec.alpha_channel >= 0 and not spec.get_int_attribute("oiio:UnassociatedAlpha"),
            orientation=spec.get_int_attribute("Orientation", 1) if upright else 1,
        )


def read_exr(data: bytes) -> Decoded:
    with _opened(data, "exr") as file:
        spec = file.spec()
        _check(file, 2 * spec.nchannels if "RY" not in spec.channelnames else 2, len(data))
        channels = _exr_channels(spec.channelnames)
        decoded = Decoded([], premultiplied=True, encoding=odd_primaries(spec.getattribute("chromaticities")))
        window = (spec.x, spec.y, spec.width, spec.height)
        if window != (spec.full_x, spec.full_y, spec.full_width, spec.full_height):
            check_size(spec.full_width, spec.full_height)
            decoded.levels.append(_in_display_window(_read(file, 0, channels, "float"), spec))
            return decoded
        decoded.levels.append(_read(file, 0, channels, "float"))
        for level in range(1, max(spec.width, spec.height).bit_length()):
            if not file.seek_subimage(0, level):
                break
            size = (max(spec.width >> level, 1), max(spec.height >> level, 1))
            if (file.spec().width, file.spec().height) != size:
                decoded.notes.append(f"stored mips from level {level} on are left out: their sizes round up")
                break
            decoded.levels.append(_read(file, level, channels, "float"))
        return decoded


def read_float_dds(data: bytes, level_count: int) -> list[np.ndarray]:
    # With the flags for cubes and arrays cleared, the first face reads as a plain texture.
    plain = b"".join([data[:112], bytes(4), data[116:136], b"\0\0\0\0\1\0\0\0", memoryview(data)[144:]])
    with _opened(plain, "dds") as file:
        stored = [level for level in range(level_count) if file.seek_subimage(0, level)]
        return [_read(file, level, range(3), "float") for level in stored or [0]]


def jpeg_ends_early(data: bytes) -> bool:
    """This reader passes on libjpeg's first warning."""
    try:
        with _opened(data, "jpg") as file:
            file.read_scanline(file.spec().height - 1, 0)
            return re.search("premature end|instead of RST", file.geterror(), re.IGNORECASE) is not None
    except Unreadable:
        return False


@contextmanager
def _opened(data: bytes, suffix: str) -> Iterator[Any]:
    """The binding reads only named files, and picks its reader by suffix, so it gets a copy."""
    config = OpenImageIO.ImageSpec()
    config.attribute("oiio:UnassociatedAlpha", 1)
    # Otherwise a damaged file is offered to every other reader, and some of those print.
    OpenImageIO.attribute("try_all_readers", 0)
    file = None
    try:
        with tempfile.TemporaryDirectory(prefix="texelscope-") as folder:
            path = Path(folder, f"image.{suffix}")
            path.write_bytes(data)
            try:
                file = OpenImageIO.ImageInput.open(str(path), config)
                if file is None:
                    raise _damaged(OpenImageIO.geterror())
                yield file
            except Unreadable as error:
                raise Unreadable(str(error).replace(str(path), "the file")) from None
            finally:
                if file is not None:
                    file.geterror()  # an error left unread is printed at exit
                    file.close()
    except (OSError, RuntimeError, UnicodeError) as error:
        raise Unreadable(str(error)) from None


def _damaged(message: str) -> Unreadable:
    first = message.strip().partition("\n")[0][:300]
    return Unreadable(f"it is truncated, damaged or of an unsupported kind ({first or 'no reason given'})")


def _check(file: Any, bytes_per_pixel: float, available: int) -> None:
    spec = file.spec()
    if spec.deep or spec.depth > 1:
        raise Unreadable("deep and volume images are not supported")
    ratio = _RATIOS.get(spec.get_string_attribute("compression"), _ANY_RATIO)
    check_room(spec.width, spec.height, bytes_per_pixel / ratio, available)
    if spec.tile_width:
        check_size(spec.tile_width, spec.tile_height)
    if spec.width * spec.height > _LARGE and _last_piece(file, spec) is None:
        raise _damaged(file.geterror())


def _last_piece(file: Any, spec: Any) -> np.ndarray | None:
    """Shows that the data reaches as far as the header says, before room is made for all of it."""
    if not spec.tile_width:
        return cast("np.ndarray | None", file.read_scanline(spec.y + spec.height - 1, 0))
    top = (spec.height - 1) // spec.tile_height * spec.tile_height
    return cast("np.ndarray | None", file.read_tile(spec.x, spec.y + top, 0))


def _read(file: Any, level: int, channels: Sequence[int], kind: str) -> np.ndarray:
    first, last = min(channels), max(channels)
    pixels = file.read_image(0, level, first, last + 1, kind)
    if pixels is None:
        raise _damaged(file.geterror())
    if list(channels) != list(range(first, last + 1)):
        pixels = pixels[..., [channel - first for channel in channels]]
    return np.asarray(pixels)


def _exr_channels(names: Sequence[str]) -> list[int]:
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
