"""Frames as a looping GIF, WebP or APNG."""

import itertools
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from PIL import Image

from viewer import limits
from viewer.errors import InputError
from viewer.output.files import whole_file
from viewer.output.pictures import check_format, png_text
from viewer.settings.records import Settings

_FORMATS = {".gif": "GIF", ".webp": "WEBP", ".png": "PNG", ".apng": "PNG"}
# Browsers stretch any shorter delay to 100 ms.
_SHORTEST_MS = 20
# Equal frames merge, and APNG holds a delay in 16 bits.
_LONGEST_PLAY_MS = 60_000
_CLEAR = 255  # GIF's transparent index
_PALETTE_SAMPLES = 1 << 18
_XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:source>{}</dc:source>'
    "</rdf:Description></rdf:RDF></x:xmpmeta>"
)


def check_animation(path: Path, settings: Settings, frames: int) -> None:
    kind = _FORMATS.get(path.suffix.lower())
    if kind is None:
        raise InputError(f"{path}: an animation must be .gif, .webp, .png or .apng")
    width, height = settings.size
    if frames * width * height > limits.ANIMATION_PIXELS:
        raise InputError(
            f"{path}: {frames} frames of {width}x{height} are more than "
            f"{limits.ANIMATION_PIXELS // 10**6} million pixels; ask for fewer, or a smaller size"
        )
    check_format(path, kind, settings)


def frame_delays(count: int, seconds: float, tick: int = 1) -> list[int]:
    """Milliseconds in whole ticks, with rounding that does not add up."""
    total = max(min(1000 * seconds, _LONGEST_PLAY_MS), _SHORTEST_MS * count)
    ends = (tick * round(total * index / count / tick) for index in range(count + 1))
    return [end - start for start, end in itertools.pairwise(ends)]


def _indexed(frames: list[Image.Image]) -> list[Image.Image]:
    """One palette for all and no dither, since either change would add a shimmer of its own."""
    pick, each = np.random.default_rng(0), _PALETTE_SAMPLES // len(frames)
    samples = [pick.choice(np.asarray(frame.convert("RGB")).reshape(-1, 3), each) for frame in frames]
    palette = Image.fromarray(np.array(samples)).quantize(_CLEAR)
    colors = palette.getpalette() or []
    indexed = []
    for frame in frames:
        small = frame.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE)
        small.putpalette(colors + [0] * (768 - len(colors)))
        if frame.mode == "RGBA":
            small.paste(_CLEAR, mask=frame.getchannel("A").point(lambda alpha: 255 * (alpha < 128)))
        indexed.append(small)
    return indexed


def xmp_note(command: str) -> bytes:
    return _XMP.format(escape(command)).encode(errors="backslashreplace")


def save_animation(frames: list[Image.Image], path: Path, seconds: float, command: str) -> None:
    kind = _FORMATS[path.suffix.lower()]
    options: dict[str, Any]
    if kind == "GIF":
        options = {"transparency": _CLEAR, "disposal": 2} if frames[0].mode == "RGBA" else {}
        options |= {"comment": command.encode(errors="backslashreplace"), "optimize": False}
        frames = _indexed(frames)
    elif kind == "WEBP":
        # When lossless, these two are effort: more takes over twice as long, to save a tenth of the size.
        options = {"lossless": True, "quality": 20, "method": 1, "xmp": xmp_note(command)}
    else:
        options = {"pnginfo": png_text(command)}
    delays = frame_delays(len(frames), seconds, 10 if kind == "GIF" else 1)
    with whole_file(path) as file:
        frames[0].save(
            file, kind, save_all=True, append_images=frames[1:], duration=delays, loop=0, **options
        )
