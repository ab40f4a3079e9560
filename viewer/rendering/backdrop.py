"""The environment behind the model, read through the pane's filter like any other texture."""

import math

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.images.encoding import BLOCK_STORAGES
from viewer.images.image import Image
from viewer.rendering.legends import LEGENDS
from viewer.rendering.materials import SURFACE_VIEWS, PaneMaterial, surrounding
from viewer.rendering.panes import Pane
from viewer.scene.camera import Camera
from viewer.scene.material import Material, Role, Slot

BACKDROP_VIEWS = (*SURFACE_VIEWS, *LEGENDS)


class Backdrop:
    def __init__(self, device: Device, pane: Pane, image: Image, numeric: bool) -> None:
        self._device = device
        light = 2.0**pane.look.exposure
        if pane.look.color_space == "raw":
            light **= 1 / 2.2
        slots: dict[Role, Slot] = {"base": surrounding(image)}
        material = Material(
            "backdrop", (light, light, light, 1), unlit=True, mapping="direction", slots=slots
        )
        pane = pane.with_look(wrap=None, color_map=True, alpha_mode=None)
        if image.is_linear and pane.look.storage in BLOCK_STORAGES:
            pane = pane.with_look(storage="auto")  # as for its reflections
        self._material = PaneMaterial(device.textures, pane, material, numeric=numeric)
        self._program = device.programs.get(
            f"views/{self._material.view}.glsl", self._material.defines, pane, vertex="passes/backdrop.vert"
        )

    def draw(self, camera: Camera, aspect: float, window: np.ndarray, frame: int, cells: int) -> None:
        """An orthographic camera would see one colour, so it too is given its field of view."""
        half = math.tan(math.radians(camera.fov) / 2)
        to_view = np.diag([half * aspect, -half, -1]) @ np.linalg.inv(window[np.ix_([0, 1, 3], [0, 1, 3])])
        self._device.ctx.enable_only(moderngl.NOTHING)
        own = {"to_ray": camera.axes().T @ to_view, "share": 1.0, "frame_number": frame, "cells": cells}
        self._material.use(self._program, own)
        self._program.fill_viewport()
