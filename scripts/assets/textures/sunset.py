"""An equirectangular panorama in linear light: a lamplit terrace on a lake, with a town and mountains.

Angles are in degrees. The azimuth is 0 at the picture's middle, and grows to the right.
"""

import numpy as np

from ..maps import shrink
from ..noise import fractal, generator
from ..paint import centered, centers, mix, ramp, smoothstep

WIDTH, SAMPLES = 1024, 2
SUN_AZIMUTH, SUN_ELEVATION = 0.0, 11.0
EYE_HEIGHT, TERRACE = 1.6, 7.0


def light(color: str, strength: float = 1) -> np.ndarray:
    return tints(np.zeros(()), {0: color}) * strength


def tints(values: np.ndarray, stops: dict[float, str]) -> np.ndarray:
    return ramp(values, stops) ** 2.2


def direction(azimuth: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    around, up = np.radians(azimuth), np.radians(elevation)
    return np.stack([np.cos(up) * np.sin(around), np.sin(up), -np.cos(up) * np.cos(around)])


def sky(azimuth: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    x, y, z = ray = direction(azimuth, elevation)
    sun = direction(np.array(SUN_AZIMUTH), np.array(SUN_ELEVATION))
    from_sun = np.degrees(np.arccos(np.clip(np.tensordot(sun, ray, 1), -1, 1)))
    west = tints(
        elevation, {0: "#ff8438", 7: "#ffb057", 16: "#e8b290", 30: "#869cc8", 60: "#4a72b8", 90: "#4068b0"}
    )
    east = tints(
        elevation, {0: "#c598ac", 7: "#f2b4a6", 17: "#aca6cc", 32: "#6c90cc", 60: "#4a72b8", 90: "#4068b0"}
    )
    sunward = smoothstep(125, 10, from_sun)
    air = mix(east, west, sunward)

    # A deck of cloud, lit where it thins towards the sun.
    deck = np.stack([x, 0 * y, 1.7 * z]) * 1.5 / (y + 0.16)
    density = fractal(deck, 300, 5, 0.55)
    facing = smoothstep(-0.12, 0.14, density - fractal(deck + 0.22 * sun[:, None, None], 300, 3, 0.55))
    lit = mix(light("#ffd0c0", 1.1), light("#ffbe78", 1.5), sunward)
    cover = smoothstep(0.04, 0.26, density) * smoothstep(2, 12, elevation) * smoothstep(3, 12, from_sun)
    air = mix(air, mix(light("#7c6c98"), lit, facing), 0.92 * cover)

    glow = 0.5 * np.exp(-from_sun / 14) + 5 * np.exp(-from_sun / 2.2)
    disc = 420 * smoothstep(1.7, 1.3, from_sun)
    return air + glow[..., None] * light("#ffc070") + disc[..., None] * light("#ffd9a4")


def skyline(view: np.ndarray, azimuth: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    bearing = direction(azimuth[:1], 0 * azimuth[:1])
    sunward = smoothstep(100, 0, np.abs(centered(azimuth - SUN_AZIMUTH, 360)))
    ranges = [
        (310, 9.0, "#8678a8", "#d07858"),
        (320, 5.5, "#565484", "#8c4c50"),
        (330, 2.4, "#2c3850", "#422c38"),
    ]
    for seed, peak, cool, warm in ranges:
        crest = peak * (0.5 + 0.75 * fractal(3.5 * bearing, seed, 6, ridged=True)) * (1 - 0.3 * sunward)
        view = mix(view, mix(light(cool), light(warm), sunward), elevation < crest)

    random = generator(340)
    lamps = random.uniform(size=(64, 64)) < 0.4
    for middle in np.concatenate([random.uniform(24, 56, 16), random.normal(-88, 17, 34)]):
        half, top, shade = random.uniform(1.3, 2.8), 3 + 13 * random.uniform() ** 2, random.uniform()
        across = centered(azimuth - middle, 360)
        spire = 5 * (top > 12) * np.clip(1 - np.abs(across) / (0.6 * half), 0, 1)
        body = (np.abs(across) < half) & (elevation < top + spire)
        column, floor = across[body] / 1.05, elevation[body] / 1.4
        window = (column % 1 > 0.45) & (floor % 1 > 0.5) & (elevation[body] < top - 0.6)
        window &= lamps[floor.astype(int), np.floor(column + middle).astype(int) % 64]
        walls = mix(light("#262a46"), light("#6a5266"), shade * (0.4 + 0.6 * (across[body] < 0.4 * half)))
        view[body] = mix(walls, light("#ffcc78", 1.6), window)
    return view


def terrace(view: np.ndarray, azimuth: np.ndarray, dip: np.ndarray) -> np.ndarray:
    reach = EYE_HEIGHT / np.tan(np.radians(dip))
    x, _, z = direction(azimuth, 0 * dip) * reach
    u, v = (x + z) / 1.5, (x - z) / 1.5
    paving = mix(light("#584650"), light("#b89a84"), (np.floor(u) + np.floor(v)) % 2)
    paving = mix(paving, light("#8c4c3c"), reach > TERRACE - 1.1)
    paving = mix(paving, light("#b89a84"), reach > TERRACE - 0.6)
    return mix(view, paving, reach < TERRACE)


def lamp_posts(view: np.ndarray, azimuth: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    reach = TERRACE - 0.3
    across = np.abs(np.radians(centered(azimuth - 45, 90))) * reach
    up = EYE_HEIGHT + reach * np.tan(np.radians(elevation))
    thickness = np.interp(up, [0, 0.15, 0.7, 0.8, 3.5, 3.7], [0.2, 0.12, 0.1, 0.055, 0.04, 0.13])
    view = mix(view, light("#1c1a24"), (across < thickness) & (up > 0) & (up < 3.7))
    return mix(view, light("#ffe2b0", 6), np.hypot(across, up - 3.9) < 0.24)


def panorama() -> np.ndarray:
    width = WIDTH * SAMPLES
    x, y = centers(width, width // 4)
    azimuth, elevation = x / width * 360 - 180, 90 - y / width * 360
    above = skyline(sky(azimuth, elevation), azimuth, elevation)

    # The lake mirrors all of that, rippled; rough water leaves no second sun.
    ripples = fractal(direction(azimuth, elevation) * np.array([16, 150, 16])[:, None, None], 350, 2)
    rows = np.clip(y + ripples * (2 + 1.3 * elevation), 0, len(y) - 1).astype(int)
    lake = np.minimum(above[rows, x.astype(int)], 2.5) * light("#bcc0cc") + light("#14202c")
    view = np.concatenate([above, terrace(lake, azimuth, elevation)[::-1]])
    view = lamp_posts(view, np.concatenate([azimuth, azimuth]), np.concatenate([elevation, -elevation[::-1]]))
    # A little blur keeps edges from stepping when the backdrop is magnified.
    view = np.pad(view, ((1, 1), (0, 0), (0, 0)), "edge")
    view = (view[:-2] + view[1:-1] + view[2:]) / 3
    view = (np.roll(view, 1, 1) + view + np.roll(view, -1, 1)) / 3
    return shrink(view, SAMPLES)
