"""An invented planet, painted as a function of longitude and latitude so that any projection can show it."""

import numpy as np
from PIL import Image

from ..noise import fractal
from ..paint import centered, centers, mix, ramp, smoothstep, stroke, to_image

SEA = {-0.35: "#0d2a57", -0.12: "#14477f", -0.04: "#1d6aa0", -0.012: "#35a0b8", 0.0: "#86d2cc"}
LOWLAND = {-0.3: "#e3c587", -0.14: "#cdb26c", -0.03: "#93a653", 0.1: "#4f8c42", 0.3: "#25603a"}
HIGHLAND = {0.1: "#8f8a55", 0.22: "#8d6f4c", 0.36: "#85766c", 0.46: "#eeeeea"}


def equirectangular() -> Image.Image:
    x, y = centers(2048, 1024)
    return to_image(surface(x / 2048 * 360 - 180, 90 - y / 1024 * 180))


def small() -> Image.Image:
    """Texels large enough to show a seam, and no lines to outshine it. The seam crosses a ragged coast."""
    x, y = centers(512, 256)
    picture = surface(x / 512 * 360 - 180, 90 - y / 256 * 180, has_grid=False)
    return to_image(np.roll(picture, -452, axis=1)).reduce(4)


def surface(longitude: np.ndarray, latitude: np.ndarray, has_grid: bool = True) -> np.ndarray:
    """Paints a map from its texels' degrees. North is up, and the columns go once around."""
    east, north = np.radians(longitude), np.radians(latitude)
    # Noise read on the sphere itself has no seam and no pinch at the poles.
    points = np.stack([np.cos(north) * np.sin(east), np.sin(north), np.cos(north) * np.cos(east)])
    warped = points + 0.2 * np.stack([fractal(2.5 * points, seed, 2) for seed in (100, 110, 120)])
    continents = fractal(1.7 * warped + 7.3, 130, 9, 0.56) - 0.05
    ridges = fractal(7 * warped, 150, 6, 0.55, ridged=True)
    elevation = np.maximum(continents, 0) * (0.3 + 2 * np.maximum(ridges, 0) ** 1.5)
    weather = fractal(3 * points, 160, 7, 0.62)

    # Deserts lie in two belts beside a green equator.
    moisture = 0.8 * weather + 0.15 - 0.3 * np.exp(-(((np.abs(latitude) - 24) / 13) ** 2))
    land = mix(ramp(moisture, LOWLAND), ramp(elevation, HIGHLAND), smoothstep(0.07, 0.2, elevation))
    cold = np.abs(latitude) + 30 * weather
    land = mix(land, "#8b9480", 0.8 * smoothstep(50, 66, cold))
    land = mix(land, "#dde6ec", smoothstep(64, 70, cold + 30 * elevation))
    land = mix(land, "#e9dcaa", smoothstep(0.008, 0, continents) * smoothstep(66, 55, cold))
    step_x, step_y = np.gradient(longitude, axis=1), -np.gradient(latitude, axis=0)
    terrain = elevation + 0.05 * ridges
    slope = (np.roll(terrain, -1, 1) - np.roll(terrain, 1, 1)) / (2 * step_x) + np.gradient(
        terrain, axis=0
    ) / step_y
    land *= 1 + 0.3 * np.tanh(7 * slope)[..., None]

    ice = mix("#e6eff4", "#a9c9dc", smoothstep(0.35, 0.85, ridges))
    sea = mix(ramp(continents, SEA), ice, smoothstep(75, 76, cold + 6 * ridges))
    picture = mix(sea, land, smoothstep(-0.0015, 0.0015, continents))
    if not has_grid:
        return picture

    # The meridians straddle the seam: one drawn on it would hide a filter's faults there.
    lines = np.maximum(
        stroke(centered(longitude + 7.5, 15) / step_x, 1.5), stroke(centered(latitude, 15) / step_y, 1.5)
    )
    picture = mix(picture, mix("#f5f1e0", "#4a6785", smoothstep(0.7, 0.85, picture[..., 2])), 0.55 * lines)
    return mix(picture, "#f2b63c", stroke(latitude / step_y, 2.5))


def mercator() -> Image.Image:
    """A square map, which ends at 85 degrees north and south."""
    x, y = centers(1536)
    return to_image(surface(x / 1536 * 360 - 180, np.degrees(np.arctan(np.sinh(np.pi * (1 - y / 768))))))
