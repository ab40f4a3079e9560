"""Neutral textures, drawn in place of those that have not arrived."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Literal

import numpy as np

from viewer.images.image import Image
from viewer.scene.material import Material, Role, Slot

_NAME = "(stand-in)"
_Texel = tuple[int, ...]
_GREY: _Texel = 170, 170, 170, 255
_COLORS: dict[Role, _Texel] = {
    "base": _GREY,
    "layer": _GREY,
    "environment": _GREY,
    "emission": (0, 0, 0, 255),
    "normal": (128, 128, 255, 255),
}
_VALUES: dict[Role, int] = {
    "opacity": 255,
    "roughness": 180,
    "metalness": 0,
    "occlusion": 255,
    "height": 128,
    "mask": 0,
}


@cache
def _plain(texel: _Texel, side: int, premultiplied: Literal["numbers", "light"] | None) -> Image:
    pixels = np.full((side, side, 4), texel, np.uint8)
    return Image(_NAME, pixels, premultiplied=premultiplied)


def is_about_stand_in(warning: str) -> bool:
    """Such a warning is given again, by its real name, for the image itself."""
    return warning.startswith(f"{_NAME}: ")


def _in_place_of(image: Image, texel: _Texel) -> Image:
    """Like `image` in all that a program is compiled for, so that its arrival compiles nothing."""
    is_power_of_two = all(side & (side - 1) == 0 for side in image.size)
    return _plain(texel, 8 if is_power_of_two else 12, image.premultiplied)


def _packed(material: Material, image: Image) -> _Texel:
    """One image may hold several roles, a channel each."""
    texel = [255] * 4
    for role, slot in material.slots.items():
        if slot.image is image and role in _VALUES:
            texel[slot.channel] = _VALUES[role]
    return tuple(texel)


def with_stand_ins(material: Material, missing: Collection[Image]) -> Material:
    def stood_in(role: Role, slot: Slot) -> Slot:
        texel = _COLORS.get(role) or _packed(material, slot.image)
        return replace(slot, image=_in_place_of(slot.image, texel))

    slots = {role: stood_in(role, slot) for role, slot in material.slots.items() if slot.image in missing}
    if not slots:
        return material
    return replace(material, slots=material.slots | slots, leader=material.leading_slot)


def environment_meanwhile(image: Image | None, missing: Collection[Image]) -> Image | None:
    return _in_place_of(image, _GREY) if image and image in missing else image
