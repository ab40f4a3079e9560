"""`@needs checker`: the squares and colours of a two-colour checkerboard, in place of its texels."""

from viewer.errors import InputError
from viewer.gpu.textures import Textures
from viewer.images.checker import find_checker
from viewer.images.encoding import BLOCK_STORAGES
from viewer.images.image import Image
from viewer.images.mips import Recipe
from viewer.rendering.needs.need import Need, Supply


def _supply(textures: Textures, image: Image, recipe: Recipe, first: int) -> Supply:
    checker = find_checker(image, recipe)
    if checker is None:
        raise InputError(
            f"exact works from the formula of a two-colour checkerboard, and {image.name} is not one; "
            "try --texture checker"
        )
    if recipe.storage in BLOCK_STORAGES or recipe.max_size:
        textures.warn(f"{image.name}: exact reads no texels, so storage and max-size do not change it")
    return Supply(0, uniforms={"cells": checker.cells, "colors": checker.colors})


NEED = Need("ivec2 cells; mat2x4 colors;", _supply)
