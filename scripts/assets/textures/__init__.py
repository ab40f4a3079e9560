"""The textures' recipes, by their names in textures/textures.toml."""

from collections.abc import Callable

import numpy as np
from PIL import Image

from .. import shrine
from . import (
    atlas,
    brick,
    bumps,
    charts,
    crate,
    hall,
    leaves,
    page,
    pixel_art,
    planet,
    samples,
    shield,
    solids,
    stones,
    sunset,
    tiles,
    wood,
)

# An array is linear light, for a Radiance file.
TEXTURES: dict[str, Callable[[], Image.Image | np.ndarray]] = {
    "checker": charts.checker,
    "uv-grid": charts.uv_grid,
    "wood": wood.planks,
    "brick": brick.color,
    "text": page.page,
    "zone-plate": charts.zone_plate,
    "pixel-art": pixel_art.village,
    "crate": crate.side,
    "stripes": charts.stripes,
    "planet": planet.equirectangular,
    "tiles": tiles.encaustic,
    "fine-checker": samples.fine_checker,
    "odd-grid": samples.odd_grid,
    "tiny": samples.tiny,
    "planet-mercator": planet.mercator,
    "leaves": leaves.spray,
    "atlas": atlas.unpadded,
    "inlay": hall.inlay,
    "fluting": hall.fluting,
    "ashlar": hall.ashlar,
    "coffer": hall.coffer,
    "banner": hall.banner,
    "rose-window": hall.rose_window,
    "shrine-atlas": shrine.color,
    "shrine-occlusion": shrine.occlusion,
    "cobble": stones.cobble_color,
    "cobble-normal": stones.cobble_normal,
    "cobble-height": stones.cobble_height,
    "cobble-roughness": stones.cobble_roughness,
    "brick-normal": bumps.brick_normal,
    "hammered-normal": bumps.hammered_normal,
    "shield": shield.color,
    "shield-roughness": shield.roughness,
    "shield-metalness": shield.metalness,
    "shield-emission": shield.emission,
    "shield-normal": shield.normal,
    "paving": stones.paving,
    "moss": stones.moss,
    "moss-mask": stones.moss_mask,
    "sunset": sunset.panorama,
    "altitude": solids.altitude,
    "solid-wood": solids.wood,
    "solid-marble": solids.marble,
}
