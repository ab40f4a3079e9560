"""The texels of pyramids, strip by strip and in the form that is uploaded. This touches no OpenGL."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from viewer.gpu.rawgl import FORMATS
from viewer.gpu.storage import Plan
from viewer.images.color import encode_srgb_bytes
from viewer.images.encoding import BLOCK_STORAGES, Codec
from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, as_rgba, mip_chain
from viewer.images.planes import PlaneChain, finest_planes, is_verbatim, plane_strips
from viewer.images.resample import strips
from viewer.images.stack import stack_strips


class Piece(NamedTuple):
    """A strip of texels, and where in a texture it goes."""

    level: int
    at: tuple[int, int]
    texels: np.ndarray
    layer: int = 0


def _channels(plan: Plan) -> tuple[int, ...]:
    """Those that are worked out. An alpha that is left out is 1."""
    recipe = plan.recipe
    return recipe.channels or ((0, 1, 2) if recipe.alpha == "ignored" or recipe.normals else (0, 1, 2, 3))


def _packed(planes: np.ndarray, storage: str) -> np.ndarray:
    if storage == "rgb10":
        parts = (planes * np.float32(1023) + np.float32(0.5)).astype(np.int32).view(np.uint32)
        return (parts[0] | parts[1] << 10 | parts[2] << 20 | 3 << 30)[..., None]
    texels = np.full((*planes.shape[1:], FORMATS[storage][1]), 255, np.uint8)
    for channel, plane in enumerate(planes):
        is_encoded = storage == "srgb8" and channel < 3
        texels[..., channel] = encode_srgb_bytes(plane) if is_encoded else plane * 255 + 0.5
    return texels


def _verbatim(image: Image, rows: slice, recipe: Recipe) -> np.ndarray:
    stored = image.pixels[rows]
    if recipe.channels and stored.shape[2] > 2 and 3 not in recipe.channels:
        return np.stack([stored[..., channel] for channel in recipe.channels], axis=-1)
    if not recipe.channels and (padded := image.padded) is not None:
        return padded[rows]
    rgba = as_rgba(stored, recipe.alpha != "ignored")
    return rgba[..., list(recipe.channels)] if recipe.channels else rgba


def _suits_planes(image: Image, plan: Plan) -> bool:
    recipe = plan.recipe
    is_made_here = not (
        recipe.coverage or recipe.tiles or (recipe.kernel == "stored" and image.stored_levels)
    )
    is_whole = plan.sizes[0] == image.size or bool(recipe.max_size)
    is_bytes = not plan.is_float and recipe.storage not in BLOCK_STORAGES
    return is_made_here and is_whole and is_bytes and not image.is_linear


def _by_planes(image: Image, plans: Sequence[Plan]) -> Iterator[tuple[Plan, Piece]]:
    """The plans have one level 0, which is converted once for them all."""
    recipe, channels = plans[0].recipe, _channels(plans[0])
    chains = {plan: PlaneChain(image, plan.recipe, len(channels)) for plan in plans}
    for rows in plane_strips(*image.size):
        planes = finest_planes(image, recipe, rows, channels)
        for plan, chain in chains.items():
            chain.add(rows, planes)
            if plan.held[0] == image.size:
                is_own = is_verbatim(image, recipe)
                texels = _verbatim(image, rows, recipe) if is_own else _packed(planes, plan.storage)
                yield plan, Piece(0, (0, rows.start), texels)
    for plan in plans:
        for planes in chains.pop(plan).levels():
            if (size := (planes.shape[2], planes.shape[1])) in plan.held:
                for rows in plane_strips(*size):
                    texels = _packed(planes[:, rows], plan.storage)
                    yield plan, Piece(plan.held.index(size), (0, rows.start), texels)


def _by_levels(image: Image, plan: Plan) -> Iterator[Piece]:
    recipe, levels = plan.recipe, mip_chain(image, plan.recipe, plan.sizes[0])
    if recipe.storage in BLOCK_STORAGES:
        codec = Codec(image, recipe)
        for number, level in enumerate(levels):
            yield from (Piece(number, (0, rows.start), texels) for rows, texels in codec.round_trip(level))
        return
    for number, level in enumerate(levels, -plan.borrows):
        for rows in strips(*level.size) if number >= 0 else []:
            if plan.is_float:
                texels = level.rows(rows)
            elif level.size == image.size and is_verbatim(image, recipe):
                texels = _verbatim(image, rows, recipe)
            else:
                planes = level.rows(rows).transpose(2, 0, 1)[list(_channels(plan))]
                texels = _packed(planes.clip(0, 1), plan.storage)
            yield Piece(number, (0, rows.start), texels)


def _by_slices(image: Image, plan: Plan) -> Iterator[Piece]:
    recipe = plan.recipe
    codec = Codec(image, recipe) if recipe.storage in BLOCK_STORAGES else None
    tall = codec.format.footprint[1] if codec else 1
    for number, top, texels in stack_strips(image, recipe, plan.sizes[0], tall):
        level, layer = divmod(number, recipe.layers)
        if codec:
            for rows, stored in codec.round_trip(Level.of(texels)):
                yield Piece(level, (0, top + rows.start), stored, layer)
            continue
        if not plan.is_float:
            texels = _packed(texels.transpose(2, 0, 1)[list(_channels(plan))].clip(0, 1), plan.storage)
        yield Piece(level, (0, top), texels, layer)


def pieces_of(image: Image, plans: Sequence[Plan]) -> Iterator[tuple[Plan, Piece]]:
    alike: dict[object, list[Plan]] = {}
    for plan in plans:
        if plan.recipe.stack:
            yield from ((plan, piece) for piece in _by_slices(image, plan))
        elif _suits_planes(image, plan):
            alike.setdefault((replace(plan.recipe.finest, max_size=None), plan.storage), []).append(plan)
        else:
            yield from ((plan, piece) for piece in _by_levels(image, plan))
    for group in alike.values():
        yield from _by_planes(image, group)
