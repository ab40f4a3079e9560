"""Diagrams in the window: drawn once into a list of ImGui calls, which each frame only replays."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import moderngl
import numpy as np
from slimgui import imgui

from viewer.diagrams.sketch import Box, Color, Point, Style
from viewer.window.gui.painter import Face, Faces, packed, printable
from viewer.window.gui.renderer import GuiRenderer

_List = imgui.DrawList


def _corners(box: Box) -> tuple[Point, Point]:
    return (box.x, box.y), (box.right, box.bottom)


def _array(points: Sequence[Point]) -> np.ndarray:
    return np.ascontiguousarray(points, np.float32).reshape(-1, 2)


class Recording:
    """A `Sketch`, to be drawn on during a frame. It owns the images that it uploads."""

    def __init__(self, ctx: moderngl.Context, faces: Faces, scale: float) -> None:
        self.scale = scale
        self._ctx, self._faces = ctx, faces
        self._calls: list[tuple[Callable[..., None], tuple[Any, ...]]] = []
        self._images: list[moderngl.Texture] = []

    def _add(self, method: Callable[..., None], *arguments: Any) -> None:
        self._calls.append((method, arguments))

    def _face(self, style: Style) -> Face:
        if not isinstance(style, str):
            # ImGui draws glyphs at whole sizes, and would stretch them to any other.
            return self._faces.body._replace(size=max(round(style), 1))
        face: Face = getattr(self._faces, style)
        return face

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        self._add(_List.push_clip_rect, *_corners(box), True)
        try:
            yield
        finally:
            self._add(_List.pop_clip_rect)

    def fill(self, box: Box, color: Color, rounding: float = 0.0) -> None:
        self._add(_List.add_rect_filled, *_corners(box), packed(color), rounding)

    def polygon(self, points: Sequence[Point], color: Color) -> None:
        corners = _array(points)
        if len(corners) < 3:
            return
        x, y = (corners - corners[0]).T
        # ImGui's antialiasing needs them clockwise.
        is_clockwise = x[:-1] @ y[1:] >= x[1:] @ y[:-1]
        self._add(
            _List.add_convex_poly_filled, corners if is_clockwise else corners[::-1].copy(), packed(color)
        )

    def line(
        self, points: Sequence[Point], color: Color, thickness: float = 1.0, closed: bool = False
    ) -> None:
        flags = imgui.DrawFlags.CLOSED if closed else imgui.DrawFlags.NONE
        self._add(_List.add_polyline, _array(points), packed(color), flags, thickness)

    def dot(self, centre: Point, radius: float, color: Color) -> None:
        self._add(_List.add_circle_filled, (float(centre[0]), float(centre[1])), radius, packed(color))

    def image(self, box: Box, pixels: np.ndarray) -> None:
        if not pixels.size:
            return
        texture = self._ctx.texture((pixels.shape[1], pixels.shape[0]), 4, np.ascontiguousarray(pixels))
        texture.filter = moderngl.NEAREST, moderngl.NEAREST
        texture.repeat_x = texture.repeat_y = False
        self._images.append(texture)
        self._add(_List.add_image, texture.glo, *_corners(box))

    def text(self, at: Point, text: str, color: Color, style: Style = "body") -> None:
        font, size = self._face(style)
        self._add(_List.add_text, font, size, (round(at[0]), round(at[1])), packed(color), printable(text))

    def text_width(self, text: str, style: Style = "body") -> float:
        return self._face(style).width(text)

    def replay(self, draw_list: imgui.DrawList, renderer: GuiRenderer) -> None:
        for image in self._images:
            renderer.borrow(image)
        for method, arguments in self._calls:
            method(draw_list, *arguments)

    def release(self) -> None:
        for image in self._images:
            image.release()
        self._calls, self._images = [], []


class ZoomedRecording(Recording):
    """For a diagram with units of its own, each `zoom` interface units long, from `origin`."""

    def __init__(self, ctx: moderngl.Context, faces: Faces, scale: float, origin: Point, zoom: float) -> None:
        super().__init__(ctx, faces, scale * zoom)
        self._origin, self._zoom = origin, zoom

    def _point(self, at: Point) -> Point:
        return self._origin[0] + float(at[0]) * self._zoom, self._origin[1] + float(at[1]) * self._zoom

    def _points(self, points: Sequence[Point]) -> Any:
        return _array(points) * self._zoom + self._origin

    def placed(self, box: Box) -> Box:
        return Box(*self._point(box[:2]), float(box.width) * self._zoom, float(box.height) * self._zoom)

    def own_point(self, at: Point) -> Point:
        return (at[0] - self._origin[0]) / self._zoom, (at[1] - self._origin[1]) / self._zoom

    def _face(self, style: Style) -> Face:
        if not isinstance(style, str):
            return super()._face(style * self._zoom)
        face = super()._face(style)
        return face._replace(size=max(round(face.size * self._zoom), 1))

    def clipped(self, box: Box) -> Any:
        return super().clipped(self.placed(box))

    def fill(self, box: Box, color: Color, rounding: float = 0.0) -> None:
        super().fill(self.placed(box), color, rounding * self._zoom)

    def polygon(self, points: Sequence[Point], color: Color) -> None:
        super().polygon(self._points(points), color)

    def line(
        self, points: Sequence[Point], color: Color, thickness: float = 1.0, closed: bool = False
    ) -> None:
        super().line(self._points(points), color, thickness * self._zoom, closed)

    def dot(self, centre: Point, radius: float, color: Color) -> None:
        super().dot(self._point(centre), radius * self._zoom, color)

    def image(self, box: Box, pixels: np.ndarray) -> None:
        super().image(self.placed(box), pixels)

    def text(self, at: Point, text: str, color: Color, style: Style = "body") -> None:
        super().text(self._point(at), text, color, style)

    def text_width(self, text: str, style: Style = "body") -> float:
        return super().text_width(text, style) / self._zoom
