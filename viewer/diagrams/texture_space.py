"""The texture, and on it the mesh, the screen's samples, the footprint and the texels read."""

from dataclasses import dataclass, replace

import numpy as np

from viewer.analysis.inspection.atlas import atlas_corners, meshes_sharing
from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import (
    Key,
    counted,
    dimensions,
    draw_key,
    key_height,
    notice,
    percent,
    stroke,
    tag,
    why_empty,
)
from viewer.diagrams.atlas import draw_atlas, draw_triangle
from viewer.diagrams.footprint import (
    derivatives,
    draw_derivatives,
    draw_footprint,
    draw_sample,
    draw_taps,
    heaviest_level,
    reads_on,
    tap_places,
    texel_span,
)
from viewer.diagrams.palette import FOOTPRINT, SURFACE, TAP, TRIANGLE, WARNING, faded
from viewer.diagrams.shading import weight_key
from viewer.diagrams.sketch import Box, Point, Sketch
from viewer.diagrams.texel_grid import TexelGrid, draw_numbers, draw_texels, draw_values
from viewer.rendering.readback.texels import Texels

_ZOOMS = 1e-4, 2e4
# A footprint smaller than this many units is only a place on the texture.
_SPECK = 20.0
_SEAM = faded(WARNING, 0.85)


@dataclass(frozen=True)
class TextureView:
    centre: Point  # in level-0 texels
    zoom: float  # units to a level-0 texel
    level: int | None = None  # None follows the level with most weight

    def to_texel(self, box: Box, point: Point) -> Point:
        return (
            self.centre[0] + (point[0] - box.x - box.width / 2) / self.zoom,
            self.centre[1] + (point[1] - box.y - box.height / 2) / self.zoom,
        )

    def to_units(self, box: Box, texels: np.ndarray) -> np.ndarray:
        middle = box.x + box.width / 2, box.y + box.height / 2
        return (texels - np.array(self.centre)) * self.zoom + middle

    def panned(self, dx: float, dy: float) -> "TextureView":
        """With the picture dragged by this many units."""
        return replace(self, centre=(self.centre[0] - dx / self.zoom, self.centre[1] - dy / self.zoom))

    def zoomed(self, box: Box, about: Point, factor: float) -> "TextureView":
        """With the texel at `about` staying there."""
        zoom = float(np.clip(self.zoom * factor, *_ZOOMS))
        (x, y), shrink = self.to_texel(box, about), self.zoom / zoom
        centre = x + (self.centre[0] - x) * shrink, y + (self.centre[1] - y) * shrink
        return replace(self, centre=centre, zoom=zoom)


def _framing(box: Box, centre: np.ndarray, extent: np.ndarray) -> TextureView:
    # The title and the key cover the top and the bottom.
    room = np.maximum([box.width - 24, box.height - 76], 1)
    return TextureView((float(centre[0]), float(centre[1])), float(np.clip((room / extent).min(), *_ZOOMS)))


def view_of_footprint(probe: Probe, box: Box) -> TextureView:
    if probe.texels is None:
        return TextureView((0.0, 0.0), 1.0)
    level, centre = heaviest_level(probe), np.array(probe.inspection.texel)
    span = texel_span(probe.texels, level)
    reach = np.maximum(1.2 * np.abs(derivatives(probe)).max(axis=0), 1.5 * span)
    if reads := reads_on(probe, level):
        ends = np.array([[reads.x.min(), reads.y.min()], [reads.x.max() + 1, reads.y.max() + 1]]) * span
        reach = np.maximum(reach, np.abs(ends - centre).max(axis=0))
    return _framing(box, centre, 2 * reach)


def view_of_texture(probe: Probe, box: Box) -> TextureView:
    """The repeat that the pixel falls in, and the 0..1 square too if that is near."""
    if probe.texels is None:
        return TextureView((0.0, 0.0), 1.0)
    size = np.array(probe.texels.sizes[0])
    low = high = np.array(probe.inspection.texel) // size
    if np.abs(low).max() <= 2:
        low, high = np.minimum(low, 0), np.maximum(high, 0)
    return _framing(box, (low + high + 1) / 2 * size, (high - low + 1.04) * size)


def _level_shown(sketch: Sketch, probe: Probe, texels: Texels, view: TextureView) -> int:
    last = len(texels.sizes) - 1
    if view.level is not None:
        return min(max(view.level, 0), last)
    level = heaviest_level(probe)
    if max(np.abs(derivatives(probe)).max(), texel_span(texels, level).max()) * view.zoom >= _SPECK:
        return level
    # From this far out the weights cannot be seen, so the sharpest level that fits serves better.
    return int(np.clip(np.floor(-np.log2(view.zoom * sketch.scale) + 0.5), 0, level))


def _grid(sketch: Sketch, box: Box, texels: Texels, view: TextureView, level: int) -> TexelGrid:
    span = texel_span(texels, level)
    step = max(round(1 / (span.min() * view.zoom * sketch.scale)), 1)
    low = np.floor(view.to_texel(box, (box.x, box.y)) / span / step).astype(int) * step
    high = view.to_texel(box, (box.right, box.bottom)) / span
    columns, rows = np.ceil((high - low) / step).astype(int).clip(1).tolist()
    corner, size = view.to_units(box, low * span), np.array([columns, rows]) * step * span * view.zoom
    return TexelGrid(
        level, int(low[0]), int(low[1]), columns, rows, Box(*corner.tolist(), *size.tolist()), step
    )


def _dims_repeats(probe: Probe, grid: TexelGrid, texels: Texels) -> bool:
    """Only beside some of the 0..1 square, and not close up, where the repeat is what the pixel reads."""
    outside = grid.is_outside(texels)
    is_close_up = grid.columns * grid.step < texels.sizes[grid.level][0]
    return not outside.all() and not (
        is_close_up and outside[grid.gather(reads_on(probe, grid.level)) != 0].any()
    )


def _draw_repeats(sketch: Sketch, box: Box, texels: Texels, view: TextureView) -> None:
    size = np.array(texels.sizes[0])
    (left, top), (right, bottom) = view.to_units(box, np.array([(0, 0), size])).tolist()
    width, height = right - left, bottom - top
    if min(width, height) >= 24:
        for x in np.arange(box.x + (left - box.x) % width, box.right, width).tolist():
            stroke(sketch, [(x, box.y), (x, box.bottom)], _SEAM, 1.0)
        for y in np.arange(box.y + (top - box.y) % height, box.bottom, height).tolist():
            stroke(sketch, [(box.x, y), (box.right, y)], _SEAM, 1.0)
    x0, x1 = np.clip([left, right], box.x - 9, box.right + 9).tolist()
    y0, y1 = np.clip([top, bottom], box.y - 9, box.bottom + 9).tolist()
    stroke(sketch, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)], WARNING, 2.5, closed=True)
    if min(width, height) >= 90:
        for far in (0, 1):
            uv = np.floor(np.array(view.centre) / size).astype(int) + far
            x, y = view.to_units(box, uv * size).tolist()
            if box.contains(x, y):
                inward = 1 - 2 * far
                tag(sketch, box, (x + 34 * inward, y + 13 * inward), f"uv {uv[0]}, {uv[1]}", WARNING)


def _draw_samples(sketch: Sketch, box: Box, probe: Probe, view: TextureView) -> None:
    spacing = np.hypot(*derivatives(probe).T).max() * view.zoom
    if spacing >= 4:
        for place in view.to_units(box, probe.samples):
            if box.contains(*place):
                draw_sample(sketch, place, min(spacing / 7, 2.6))


def _draw_captions(sketch: Sketch, box: Box, probe: Probe, texels: Texels, level: int) -> Box:
    """Gives the room between the title and the key."""
    reads = reads_on(probe, level)
    name = texels.name(level, reads.layer if reads else 0).capitalize()
    title = f"{name}, {dimensions(texels.sizes[level])}"
    if reads:
        title += f": {counted(len(reads.weight), 'texel')} read"
        longer = f"{title}, {percent(reads.weight.sum())} of the pixel"
        title = longer if sketch.text_width(longer, "heading") <= box.width - 18 else title
    tag(sketch, box, (box.x, box.y), title)
    key: Key = [
        ("dot", FOOTPRINT, "screen samples" if box.width >= 420 else "pixels"),
        ("line", FOOTPRINT, "footprint"),
        ("line", TRIANGLE, "triangle"),
        *(weight_key(bool((reads.weight < 0).any())) if reads else ()),
    ]
    if len(tap_places(reads)):
        key = [*key, ("dot", TAP, "tap")]
    room = Box(box.x + 8, box.y, box.width - 16, box.height - 4)
    top = room.bottom - key_height(sketch, room.width, key) - 2
    sketch.fill(Box(box.x, top, box.width, box.bottom - top), SURFACE)
    draw_key(sketch, room, key)
    return Box(box.x, box.y + 20, box.width, top - box.y - 20)


def draw_texture_space(
    sketch: Sketch, box: Box, probe: Probe, view: TextureView, lit: tuple[int, int] | None = None
) -> None:
    """`lit` is a mesh and a triangle to pick out, besides the probe's own."""
    texels, inspection = probe.texels, probe.inspection
    if texels is None:
        notice(sketch, box, why_empty(probe))
        return
    level = _level_shown(sketch, probe, texels, view)
    reads = reads_on(probe, level)
    grid = replace(_grid(sketch, box, texels, view, level), layer=reads.layer if reads else 0)
    with sketch.clipped(box):
        dim = 0.8 if grid.cell_size > 6 else 1
        draw_texels(sketch, grid, box, texels, reads, dim, _dims_repeats(probe, grid, texels))
        draw_atlas(sketch, box, probe, np.array(view.to_texel(box, (box.x, box.y))), view.zoom)
        _draw_repeats(sketch, box, texels, view)
        for (mesh, triangle), color, tint in (
            ((inspection.mesh, inspection.triangle), TRIANGLE, 0.0),
            (lit or (None, None), FOOTPRINT, 0.3),
        ):
            if mesh is not None and mesh in meshes_sharing(probe):
                corners = view.to_units(box, atlas_corners(probe, mesh)[triangle])
                draw_triangle(sketch, box, corners, color, tint)
        _draw_samples(sketch, box, probe, view)
        sample, steps = view.to_units(box, np.array(inspection.texel)), derivatives(probe) * view.zoom
        draw_footprint(sketch, sample, steps)
        taken = draw_values(sketch, grid, texels)
        taken += draw_numbers(sketch, grid, reads, sample)
        draw_taps(sketch, view.to_units(box, tap_places(reads)), grid.cell_size / grid.step)
        clear = _draw_captions(sketch, box, probe, texels, level)
    with sketch.clipped(clear):
        draw_derivatives(sketch, clear, sample, steps, taken)
