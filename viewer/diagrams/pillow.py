"""A sketch that becomes a picture."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from viewer.diagrams.fonts import font
from viewer.diagrams.palette import SURFACE
from viewer.diagrams.sketch import Box, Color, Point, Style

# Pillow draws shapes with hard edges, so everything is drawn this much larger and then reduced.
_OVERSAMPLING = 3
_FACES = {
    "body": (15, "Regular"),
    "strong": (16, "Medium"),
    "small": (13, "Regular"),
    "heading": (13, "Medium"),
}
# Roboto's line is this many ems high.
_LINE_HEIGHT = 1.172


def _bytes(color: Color) -> tuple[int, ...]:
    return tuple(round(channel * 255) for channel in color)


class PillowSketch:
    """`size` is in pixels, of which `scale` make a unit."""

    def __init__(self, size: tuple[int, int], scale: float = 1.0, background: Color = SURFACE) -> None:
        self.scale = scale
        self.box = Box(0, 0, size[0] / scale, size[1] / scale)
        self._zoom = scale * _OVERSAMPLING
        large = size[0] * _OVERSAMPLING, size[1] * _OVERSAMPLING
        self._use(Image.new("RGB", large, _bytes(background)[:3]), (0, 0))

    def picture(self) -> Image.Image:
        return self._layer.reduce(_OVERSAMPLING)

    def _use(self, layer: Image.Image, origin: tuple[int, int]) -> None:
        self._layer, self._origin, self._draw = layer, origin, ImageDraw.Draw(layer, "RGBA")

    def _at(self, point: Point) -> Point:
        return point[0] * self._zoom - self._origin[0], point[1] * self._zoom - self._origin[1]

    def _bounds(self, box: Box) -> tuple[int, int, int, int]:
        """The part of `box` that is on the layer."""
        corners = np.array([self._at((box.x, box.y)), self._at((box.right, box.bottom))])
        left, top, right, bottom = corners.round().clip(0, self._layer.size).astype(int).ravel().tolist()
        return left, top, max(right, left), max(bottom, top)

    def _font(self, style: Style) -> ImageFont.FreeTypeFont:
        height, weight = _FACES[style] if isinstance(style, str) else (style, "Regular")
        return font(round(height * self._zoom / _LINE_HEIGHT), weight)

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        layer, origin, bounds = self._layer, self._origin, self._bounds(box)
        self._use(layer.crop(bounds), (origin[0] + bounds[0], origin[1] + bounds[1]))
        try:
            yield
        finally:
            layer.paste(self._layer, bounds[:2])
            self._use(layer, origin)

    def fill(self, box: Box, color: Color, rounding: float = 0.0) -> None:
        left, top, right, bottom = self._bounds(box)
        if right > left and bottom > top:
            self._draw.rounded_rectangle(
                (left, top, right - 1, bottom - 1), rounding * self._zoom, _bytes(color)
            )

    def polygon(self, points: Sequence[Point], color: Color) -> None:
        self._draw.polygon([self._at(point) for point in points], _bytes(color))

    def line(
        self, points: Sequence[Point], color: Color, thickness: float = 1.0, closed: bool = False
    ) -> None:
        # Going one side further gives the first corner a joint too.
        path = [self._at(point) for point in [*points, *(points[:2] if closed else ())]]
        if closed:
            (x0, y0), (x1, y1) = path[-2:]
            path[-1] = x0 + (x1 - x0) / 100, y0 + (y1 - y0) / 100
        self._draw.line(path, _bytes(color), max(round(thickness * self._zoom), 1), "curve")

    def dot(self, centre: Point, radius: float, color: Color) -> None:
        self._draw.circle(self._at(centre), radius * self._zoom, _bytes(color))

    def image(self, box: Box, pixels: np.ndarray) -> None:
        left, top, right, bottom = self._bounds(box)
        if right == left or bottom == top:
            return
        # Only the part in sight is enlarged, as one texel may be far larger than the picture.
        size = np.array(pixels.shape[1::-1])
        seen = np.array([(left, top), (right, bottom)]) - self._at((box.x, box.y))
        x0, y0, x1, y1 = (seen / box[2:] / self._zoom * size).clip(0, size).ravel().tolist()
        part = Image.fromarray(pixels).resize(
            (right - left, bottom - top), Image.Resampling.NEAREST, (x0, y0, x1, y1)
        )
        self._layer.paste(part, (left, top), part)

    def text(self, at: Point, text: str, color: Color, style: Style = "body") -> None:
        self._draw.text(self._at(at), text, _bytes(color), self._font(style))

    def text_width(self, text: str, style: Style = "body") -> float:
        return self._font(style).getlength(text) / self._zoom
