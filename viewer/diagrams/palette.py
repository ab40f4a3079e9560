"""The colours of the window and of every diagram."""

from viewer.diagrams.sketch import Color


def _color(digits: str, alpha: float = 1.0) -> Color:
    red, green, blue = (channel / 255 for channel in bytes.fromhex(digits))
    return red, green, blue, alpha


ACCENT = _color("5cc8ff")
INK = _color("f1f3f7")
MUTED = _color("b9c0cd")
WARNING = _color("f5c062")
ERROR = _color("ff7b72")
BACKDROP = _color("17191d")
SURFACE = _color("14161b")
PLATE = _color("101216", 0.9)
FIELD = _color("242830")
HOVERED = _color("303642")
EDGE = _color("ffffff", 0.11)
SHADOW = _color("000000", 0.45)
CLEAR = _color("000000", 0.0)

# What a colour means, in every diagram. All six differ without red-green vision.
FOOTPRINT = ACCENT
WEIGHT = _color("ffc247")
NEGATIVE = _color("a868ff")
ALONG_X = _color("f0503c")
ALONG_Y = INK
TRIANGLE = _color("e0509a")
TAP = INK  # a dot, where ALONG_Y is an arrow
# For things that must be told apart: blue, orange, white and purple differ without red-green vision.
SERIES = ACCENT, _color("ffa531"), INK, _color("a862f8")


def faded(color: Color, alpha: float) -> Color:
    return color[0], color[1], color[2], alpha
