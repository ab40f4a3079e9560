"""The colours of the window and of every diagram."""

from viewer.diagrams.sketch import Color


def _color(digits: str, alpha: float = 1.0) -> Color:
    red, green, blue = (channel / 255 for channel in bytes.fromhex(digits))
    return red, green, blue, alpha


ACCENT = _color("5cc8ff")
INK = _color("f1f3f7")
MUTED = _color("9ea6b5")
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

# What a colour means, in every diagram.
FOOTPRINT = ACCENT
WEIGHT = _color("ffc247")
NEGATIVE = _color("d08bff")
ALONG_X = _color("ff7b72")
ALONG_Y = _color("6fe3a1")
TRIANGLE = _color("ff8fd0")
# For things that must be told apart: blue, orange, white and purple differ without red-green vision.
SERIES = ACCENT, _color("ffa531"), INK, _color("b070d8")


def faded(color: Color, alpha: float) -> Color:
    return color[0], color[1], color[2], alpha
