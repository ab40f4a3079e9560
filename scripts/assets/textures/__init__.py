"""The textures' recipes, by their names in textures/textures.toml."""

from collections.abc import Callable

from PIL import Image

from . import brick, charts, crate, page, pixel_art, planet, tiles, wood

TEXTURES: dict[str, Callable[[], Image.Image]] = {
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
}
