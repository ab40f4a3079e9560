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
