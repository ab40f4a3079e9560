"""Pictures as PNG, JPEG, WebP and NumPy files."""

from pathlib import Path

import numpy as np
from PIL import Image, PngImagePlugin

from viewer.errors import InputError
from viewer.output.files import check_writable, whole_file
from viewer.settings.records import Settings

_FORMATS = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".webp": "WEBP", ".npy": "NPY"}
_WEBP_SIDE = 16383


def check_output(path: Path, settings: Settings | None = None) -> str:
    """The file's format."""
    kind = _FORMATS.get(path.suffix.lower())
    if kind is None:
        raise InputError(f"{path}: the output must be .png, .jpg, .webp or .npy")
    check_format(path, kind, settings)
    return kind


def check_format(path: Path, kind: str, settings: Settings | None) -> None:
    if settings and kind == "JPEG" and settings.background[3] == 0:
        raise InputError(f"{path}: JPEG cannot hold a transparent background; use .png or .webp")
    if settings and kind == "WEBP" and max(settings.size) > _WEBP_SIDE:
        raise InputError(f"{path}: WebP holds at most {_WEBP_SIDE} pixels a side")
    check_writable(path)


def png_text(command: str | None) -> PngImagePlugin.PngInfo:
    text = PngImagePlugin.PngInfo()
    text.add_text("Software", "Texelscope")
    if command:
        text.add_text("Command", command.encode(errors="backslashreplace").decode())
    return text


def save_picture(picture: Image.Image, path: Path, command: str | None = None) -> None:
    kind = check_output(path)
    with whole_file(path) as file:
        if kind == "PNG":
            picture.save(file, kind, pnginfo=png_text(command), compress_level=3)
        elif kind == "JPEG":
            picture.convert("RGB").save(file, kind, quality=95, subsampling=0)
        else:
            # Lossy WebP would smooth away the very aliasing on show.
            picture.save(file, kind, lossless=True, exact=True)


def save_array(pixels: np.ndarray, path: Path) -> None:
    with whole_file(path) as file:
        np.save(file, pixels)
