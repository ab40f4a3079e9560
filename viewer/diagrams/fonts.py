"""The typeface of labels, figures and the panel."""

from functools import cache
from pathlib import Path

import font_roboto
from PIL import ImageFont


def font_file(weight: str = "Regular") -> Path:
    return Path(font_roboto.font_directory) / f"Roboto-{weight}.ttf"


@cache
def font(size: int, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(weight), size)


def shortened(text: str, face: ImageFont.FreeTypeFont, width: float) -> str:
    """`text` on one line, ending in an ellipsis if that is what it takes to fit."""
    text = " ".join(text.encode(errors="replace").decode().split())
    if face.getlength(text) <= width:
        return text
    while text and face.getlength(text + "…") > width:
        text = text[:-1]
    return text + "…"
