"""One rasterisation of a scene through a pane's filter."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import moderngl
import numpy as np

from viewer.gpu.depth import CLIP_CONTROL
from viewer.gpu.device import Device
from viewer.gpu.programs import Program
from viewer.gpu.targets import Target
from viewer.images.image import Image
from viewer.images.rect import Rect
from viewer.rendering.backdrop import BACKDROP_VIEWS, Backdrop
from viewer.rendering.depth import FLIP, DepthPlan
from viewer.rendering.displacement import displaced
from viewer.rendering.faces import sides_of
from viewer.rendering.items import Item, ItemPrograms
from viewer.rendering.kept_materials import pane_materials
from viewer.rendering.materials import SURFACE_VIEWS
from viewer.rendering.panes import Pane
from viewer.rendering.per_tap import in_quarters, wants_quarters
from viewer.rendering.stand_ins import environment_meanwhile, with_stand_ins
from viewer.scene.camera import Camera, unit
from viewer.scene.model import Model
from viewer.scene.ordering import Run, Sheet, blending_order, faces_camera
from viewer.scene.scene import Scene

if TYPE_CHECKING:
    from viewer.rendering.gate import Gate
    from viewer.rendering.multisampling import Multisampler

# With fewer pixels a triangle than this, a depth pass costs more than the shading that it spares.
_PIXELS_PER_TRIANGLE = 4
WHOLE_VIEW = np.eye(4)
_OVER, _ADD = (moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA), (moderngl.ONE, moderngl.ONE)
# These report a triangle's place in its draw, so the triangles must keep their order.
_NUMBERED_VIEWS = ("surfaces", "lookup")
# Up to this many triangles, parting a mesh's two sides for each camera beats drawing it twice with culling.
_MOST_PARTED = 200_000


@dataclass(frozen=True)
class Shot:
    """Everything that one pane's picture depends on."""

    scene: Scene
    pane: Pane
    camera: Camera
    size: tuple[int, int]
    wireframe: bool = False
    # A view with a legend gives its quantity in the red channel, in place of a colour.
    numeric: bool = False
    # Images that have not arrived. Stand-ins are drawn for them, and nothing is displaced meanwhile.
    missing: frozenset[Image] = frozenset()
    # The whole model, where the scene holds a part of it that must be drawn with the same rounding.
    uncropped: Model | None = None

    def to_clip(self) -> np.ndarray:
        """For x, y and w. The depths that are drawn are a `DepthPlan`'s."""
        model = self.scene.model
        return FLIP @ self.camera.matrix(self.size[0] / self.size[1], model.bounds, whole=model.whole_bounds)


def shaped(device: Device, shot: Shot) -> Shot:
    """The shot with its displacement applied."""
    return shot if shot.missing else replace(shot, scene=displaced(device, shot.scene, shot.pane))


def _lighting(camera: Camera) -> dict[str, Any]:
    right, _, back = camera.axes()
    up = unit(np.array(camera.up, float))
    return {
        "rig": np.column_stack([right, up, np.cross(right, up)]),
        "viewpoint": (*back, 0.0) if camera.ortho else (*camera.eye, 1.0),
    }


def _multisampler(device: Device, shot: Shot) -> "Multisampler | None":
    look = shot.pane.look
    if look.msaa == 1:
        if look.alpha_mode == "coverage" and look.view in SURFACE_VIEWS and not shot.pane.filter.is_truth:
            device.warn("alpha-mode=coverage has one sample to cover, so it draws as mask; add msaa=4")
        return None
    from viewer.rendering.multisampling import Multisampler

    counts = shot.numeric and look.view in (*SURFACE_VIEWS, "reads")
    multisampler = Multisampler(device, look.msaa, shot.size, adds_reads=counts)
    # A mean of two triangles' numbers is true of neither.
    is_numbers = shot.numeric or look.view.partition("/")[0] in _NUMBERED_VIEWS
    return None if is_numbers and not counts else multisampler


class Draws:
    """Making one uploads and compiles what the shot needs, so that `run` only draws."""

    def __init__(self, device: Device, shot: Shot) -> None:
        shot = shaped(device, shot)
        self._device, self._shot = device, shot
        self._multisampler = _multisampler(device, shot)
        model, environment = shot.scene.model, environment_meanwhile(shot.scene.environment, shot.missing)
        self._backdrop = None
        if environment and shot.pane.look.view in BACKDROP_VIEWS:
            self._backdrop = Backdrop(device, shot.pane, environment, shot.numeric)
        sides = sides_of(model, shot.pane.look.faces)
        owns = {mesh.material for mesh in model.meshes}
        shown = {own: with_stand_ins(own, shot.missing) for own in owns}
        materials = pane_materials(device.textures, shot.scene, shot.pane, shown, environment, shot.numeric)
        items = [
            Item(device.buffers(mesh), materials[number], sides[number], number)
            for number, mesh in enumerate(model.meshes)
        ]
        # In one plane and with nothing back to back, the order of drawing settles every layer.
        is_flat = bool((model.whole_bounds[0] == model.whole_bounds[1]).any())
        self._needs_depth = not is_flat or any(each.differ for each in sides)
        items.sort(key=lambda item: -item.sides.front)
        self._solid = [item for item in items if not item.material.blends]
        self._translucent = [item for item in items if item.material.blends]
        # For a mesh's number: its triangles with those that face the camera first, and how many do.
        self._parted: dict[int, tuple[np.ndarray, int]] = {}
        for item in self._solid:
            is_small = len(model.meshes[item.number].triangles) <= _MOST_PARTED
            if item.sides.differ and is_small and item.material.view not in _NUMBERED_VIEWS:
                facing = faces_camera(item.buffers.planes, shot.camera)
                self._parted[item.number] = np.argsort(~facing, kind="stable"), int(facing.sum())
        self._chosen: Mapping[int, tuple[np.ndarray, int]] = {}
        self._gate: Gate | None = None
        self._view: str | None = None  # in place of the materials' own
        self._orders: list[np.ndarray] = []
        self._runs: list[Run] = []
        if self._translucent and self._needs_depth:
            sheets = [
                Sheet(item.buffers.corners, item.buffers.planes, item.sides.back is None, item.sides.differ)
                for item in self._translucent
            ]
            self._orders, self._runs = blending_order(sheets, shot.camera)
        is_light = model.triangle_count * _PIXELS_PER_TRIANGLE < shot.size[0] * shot.size[1]
        self._depth_first = (is_light or shot.pane.shades_taps) and self._needs_depth
        self._is_quartered = shot.pane.shades_taps and wants_quarters(
            device, shot.pane, shot.uncropped or model, shot.size, any(each.cuts_taps for each in materials)
        )
        self.uniforms = {**_lighting(shot.camera), "drawn_share": 1.0, "cells": 1 + self._is_quartered}
        self.finest_levels: dict[int, float] = {}  # by mesh, for the view that shows them
        self._depth = DepthPlan(
            shot.uncropped or model,
            shot.camera,
            shot.size[0] / shot.size[1],
            has_clip_control=CLIP_CONTROL in device.ctx.extensions,
            is_tested=self._needs_depth,
        )
        close_ups = self._depth.close_ups(model)
        self._programs = ItemPrograms(
            device, shot.pane, items, self._depth, close_ups, bool(self._multisampler)
        )
        for item in items:
            item.buffers_for(item.material.view).upload(self._programs.get(item, item.material.view))

    def _use(self, item: Item, view: str) -> Program:
        program = self._programs.get(item, view)
        own = {"mesh_number": item.number, "finest_level": self.finest_levels.get(item.number, -1.0)}
        if item.material.cuts:
            own["noise_seed"] = item.number
            own["sample_count"] = self._multisampler.count if self._multisampler else 1
        item.material.use(program, {**self.uniforms, **own})
        return program

    @contextmanager
    def _layer(self, program: Program, window: np.ndarray, layer: int, cull: str | None) -> Iterator[None]:
        ctx = self._device.ctx
        layer *= self._needs_depth
        program.set(self._depth.uniforms(window, layer, writes_depth=program.uses("layer_depth")))
        ctx.polygon_offset = self._depth.polygon_offset(layer)
        if cull:
            ctx.enable(moderngl.CULL_FACE)
            ctx.cull_face = cull
        try:
            yield
        finally:
            ctx.disable(moderngl.CULL_FACE)
            ctx.polygon_offset = 0, 0

    def _draw(self, item: Item, view: str, window: np.ndarray) -> None:
        program, buffers, sides = self._use(item, view), item.buffers_for(view), item.sides
        if sides.back is None or not sides.differ:
            with self._layer(program, window, sides.front, "back" if sides.back is None else None):
                if item.number in self._chosen:
                    order, late = self._chosen[item.number]
                    count = late if view == "depth" else len(order)
                    buffers.draw(program, order, len(order) - count, count)
                else:
                    buffers.draw(program)
        elif item.number in self._parted:
            order, fronts = self._parted[item.number]
            for layer, first, end in ((sides.front, 0, fronts), (sides.back, fronts, len(order))):
                with self._layer(program, window, layer, None):
                    buffers.draw(program, order, first, end - first)
        else:
            for layer, cull in ((sides.front, "back"), (sides.back, "front")):
                with self._layer(program, window, layer, cull):
                    buffers.draw(program)

    def _blend(self, target: Target, window: np.ndarray) -> None:
        if self._needs_depth:
            # Sorting cannot order triangles that cross, so the parts that are opaque use depth.
            self._begin(target, color=False, depth=True)
            for number, item in enumerate(self._translucent):
                if item.material.cuts_taps and not item.sides.differ:
                    # Nearest first, so that hidden leaves take no taps.
                    program = self._use(item, "solid-depth")
                    with self._layer(program, window, item.sides.front, None):
                        item.buffers.draw(program, self._orders[number][::-1], 0, len(self._orders[number]))
                else:
                    self._draw(item, "solid-depth", window)
        self._begin(target, color=True, depth=False, blend=_OVER)
        for item in [] if self._needs_depth else self._translucent:
            self._draw(item, item.material.view, window)
        for run in self._runs:
            item = self._translucent[run.sheet]
            program, sides = self._use(item, item.material.view), item.sides
            layer = sides.back if run.faces_away and sides.back is not None else sides.front
            with self._layer(program, window, layer, None):
                item.buffers.draw(program, self._orders[run.sheet], run.first, run.length)
        self._begin(target, color=True, depth=True)

    def _begin(self, target: Target, color: bool, depth: bool, blend: tuple[int, int] | None = None) -> None:
        ctx = self._device.ctx
        is_tested = self._needs_depth or self._gate
        ctx.enable_only((moderngl.DEPTH_TEST if is_tested else 0) | (moderngl.BLEND if blend else 0))
        ctx.depth_func = ">=" if self._depth.is_reversed else "<="
        ctx.blend_func = blend or _OVER
        # Turning the picture upside down also reverses the winding.
        ctx.front_face = "cw"
        target.framebuffer.color_mask = (color,) * 4
        target.framebuffer.depth_mask = depth and (self._needs_depth or not self._gate)
        # moderngl applies the masks only when a framebuffer is bound.
        target.framebuffer.use()

    @contextmanager
    def _fresh_depth(self, target: Target) -> Iterator[None]:
        plan = self._depth
        self._begin(target, color=False, depth=True)
        if self._needs_depth:
            target.store_depth(as_float=plan.is_reversed)
            if self._gate:
                self._gate.draw(target, plan.is_reversed)
                self._begin(target, color=False, depth=True)
            else:
                target.framebuffer.clear(depth=0.0 if plan.is_reversed else 1.0)
        if plan.clips_from_zero:
            target.depth_calls.clip_from_zero(True)
        try:
            yield
        finally:
            if plan.clips_from_zero:
                target.depth_calls.clip_from_zero(False)

    def clear(self, target: Target, region: Rect | None = None) -> None:
        """Makes `region` transparent, and the only part that is drawn to."""
        target.use(region)
        self._device.ctx.enable_only(moderngl.NOTHING)
        # In software, a draw fills a float target in half the time of a clear.
        self._device.programs.get("passes/clear.frag").fill_viewport()

    @property
    def can_add(self) -> bool:
        """Whether `run` can add to a sum directly, which needs each pixel to be shaded only once."""
        is_plain = (item.material.view in SURFACE_VIEWS and not item.material.cuts for item in self._solid)
        return (
            (self._depth_first or not self._needs_depth)
            and not (self._translucent or self._backdrop or self._multisampler or self._is_quartered)
            and all(is_plain)
        )

    @property
    def can_choose(self) -> bool:
        """Whether there is a depth pass for `choose` to shorten, and each mesh is one opaque draw."""
        return self.can_add and self._needs_depth and not any(item.sides.differ for item in self._solid)

    def choose(self, chosen: Mapping[int, tuple[np.ndarray, int]]) -> None:
        """Draws only these meshes, in this order: some triangles of each, and the last so many for depth."""
        items = {item.number: item for item in self._solid}
        self._solid, self._chosen = [items[number] for number in chosen], chosen

    def only_through(self, gate: "Gate", target: Target, view: str | None = None) -> None:
        """From now on adds only to the gate's open pixels of `target`, and with this file of `views/`."""
        self._gate, self._view = gate, view
        # A flat model writes no depth, so this one lasts.
        gate.draw(target, self._depth.is_reversed)

    def run(self, target: Target, window: np.ndarray = WHOLE_VIEW, share: float | None = None) -> None:
        """Draws into `target`, which is in use and clear; or adds this `share` of the picture to it.

        `window` moves or enlarges clip space.
        """
        # Until the finest levels are known, their view draws the numbers that they are found from.
        is_survey = self._shot.pane.look.view == "mip-level-finest" and not self.finest_levels
        if self._multisampler and not is_survey:
            with self._multisampler.standing_in_for(target) as samples:
                self._run(samples, window, None)
        elif self._is_quartered:
            with in_quarters(self._device, target) as quarters:
                self._run(quarters, window, None)
        else:
            target.drop_samples()
            self._run(target, window, share)

    def _run(self, target: Target, window: np.ndarray, share: float | None) -> None:
        self.uniforms["share"] = share or 1.0
        if self._backdrop:
            shot = self._shot
            self._begin(target, color=True, depth=True)
            frame, cells = self.uniforms.get("frame_number", 0), self.uniforms["cells"]
            self._backdrop.draw(shot.camera, shot.size[0] / shot.size[1], window, frame, cells)
        with self._fresh_depth(target):
            for item in self._solid if self._depth_first else []:
                if not item.material.cuts and self._chosen.get(item.number, (None, 1))[1]:
                    self._draw(item, "depth", window)
            self._begin(target, color=True, depth=True, blend=_ADD if share else None)
            for item in self._solid:
                sampler = self._multisampler if item.material.defines["ALPHA_TO_COVERAGE"] else None
                with sampler.calls.alpha_as_coverage() if sampler and item.material.cuts else nullcontext():
                    self._draw(item, self._view or item.material.view, window)
            if self._translucent:
                self._blend(target, window)

    def outline(self, target: Target) -> None:
        """Draws the visible edges over what `target` holds."""
        items = self._solid + self._translucent
        with self._fresh_depth(target):
            for item in items:
                self._draw(item, "depth", WHOLE_VIEW)
            self._begin(target, color=True, depth=False, blend=_OVER)
            for item in items:
                self._draw(item, "wireframe", WHOLE_VIEW)
            self._begin(target, color=True, depth=True)
