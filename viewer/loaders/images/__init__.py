"""Image files, recognised by content."""

import io
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.files import read_bytes
from viewer.scene.data import Image, LoadLog


def looks_like_image(head: bytes, path: Path) -> bool:
    marks = (b"\x89PNG", b"\xff\xd8\xff", b"BM", b"RIFF", b"GIF8", b"II*\0", b"MM\0*", b"DDS ")
    return head.startswith(marks) or path.suffix.lower() == ".tga"


def load_image(path: Path, log: LoadLog, *, upright: bool = False) -> Image:
    log.files.add(path)
    return decode_image(read_bytes(path), path.name, log)


def decode_image(data: bytes, name: str, log: LoadLog) -> Image:
    import PIL.Image

    try:
        picture = PIL.Image.open(io.BytesIO(data))
        return Image(name, np.asarray(picture.convert("RGBA" if picture.has_transparency_data else "RGB")))
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(f"{name}: {error}") from None
