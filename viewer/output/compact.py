"""Pictures in few bytes, with their aliasing intact.

Nothing here resamples or dithers, and scenes keep a colour for every pixel. JPEG and lossy WebP share one
among four, which wipes out coloured moire.
"""

import io
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageSequence, features

from viewer.output.animations import frame_delays, xmp_note

# Errors are root mean squares, in levels of 255.
_MOST_ERROR = 5.0
_MOST_PALETTE_ERROR, _MOST_PALETTE_STEP = 2.5, 24  # beyond these, bands show
_PALETTES = 32, 128
_SCENE_QUALITIES, _DIAGRAM_QUALITY = (62, 74, 86), 48
_SMALL_BYTES = 16_000  # not worth any loss
_WORTH = 1.25  # a truer encoding may be this much larger


class Encoded(NamedTuple):
    data: bytes
    suffix: str


def _encode(frames: list[Image.Image], kind: str, **options: Any) -> Encoded:
    buffer = io.BytesIO()
    frames[0].save(buffer, kind, save_all=len(frames) > 1, append_images=frames[1:], **options)
    return Encoded(buffer.getvalue(), f".{kind.lower()}")


def _errors(frames: list[Image.Image], others: list[Image.Image]) -> tuple[float, int]:
    """The worst frame's mean error, and the worst pixel's."""
    mean, most = 0.0, 0
    for frame, other in zip(frames, others, strict=True):
        apart = np.abs(np.asarray(frame, np.float32) - np.asarray(other.convert(frame.mode)))
        mean, most = max(mean, float(np.sqrt(np.mean(apart**2)))), max(most, int(apart.max()))
    return mean, most


def _decoded(encoded: Encoded) -> list[Image.Image]:
    return ImageSequence.all_frames(Image.open(io.BytesIO(encoded.data)))


def _few_colors(frames: list[Image.Image]) -> list[Image.Image] | None:
    """With the shortest palette that is close enough. Frames share it, or they would flicker."""
    for count in _PALETTES if frames[0].mode == "RGB" else ():
        first = frames[0].quantize(count, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        reduced = (
            [frame.quantize(palette=first, dither=Image.Dither.NONE) for frame in frames]
            if frames[1:]
            else [first]
        )
        mean, most = _errors(frames, reduced)
        if mean <= _MOST_PALETTE_ERROR and most <= _MOST_PALETTE_STEP:
            return [frame.convert("RGB") for frame in reduced]
    return None


def _avif(frames: list[Image.Image], quality: int, **options: Any) -> Encoded:
    # The encoder's usual tuning gives up fine detail that it thinks nobody will miss.
    options |= {"advanced": {"tune": "psnr"}, "speed": 8 if frames[1:] else 7}
    return _encode(frames, "AVIF", quality=quality, subsampling="4:4:4", **options)


def compact(
    frames: list[Image.Image], command: str, seconds: float = 0.0, is_diagram: bool = False
) -> Encoded:
    """The truest of lossless WebP, WebP with a palette, and AVIF, that is not much larger than the others."""
    options: dict[str, Any] = {"xmp": xmp_note(command)}
    if len(frames) > 1:
        options |= {"duration": frame_delays(len(frames), seconds), "loop": 0}
    exact = {"lossless": True, "quality": 30, "method": 2} | options
    found = [_encode(frames, "WEBP", **exact)]
    if len(found[0].data) <= _SMALL_BYTES:
        return found[0]
    # Most pictures have too many colours, and a sample of their pixels tells so sooner.
    sample = Image.fromarray(np.asarray(frames[0])[::5, ::5])
    if not is_diagram and _few_colors([sample]) and (reduced := _few_colors(frames)):
        found.append(_encode(reduced, "WEBP", **exact))
    if features.check("avif"):
        for quality in [_DIAGRAM_QUALITY] if is_diagram else _SCENE_QUALITIES:
            lossy = _avif(frames, quality, **options)
            if is_diagram or _errors(frames, _decoded(lossy))[0] <= _MOST_ERROR:
                found.append(lossy)
                break
    least = min(len(each.data) for each in found)
    return next(each for each in found if len(each.data) <= _WORTH * least)
