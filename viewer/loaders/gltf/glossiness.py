"""Specular-glossiness as metallic-roughness."""

from dataclasses import replace

import numpy as np

from viewer.images.color import encode_srgb_bytes
from viewer.loaders.gltf.baking import Baker, as_bytes, lie_alike, mean_texel, sampled_texels
from viewer.scene.material import Material, Slot

Factors = tuple[float, ...]
_PLAIN = 0.04  # what a surface that is no metal reflects head on
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
# Up to these, a specular map or factor describes no metal, and the diffuse texture is kept as it is.
_DULL_MAP, _DULL_FACTOR = 0.08, 0.4


def _solve(diffuse: np.ndarray, specular: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The base colour c and metalness m that scatter and reflect as much light.

    They must give (1 - m)(1 - 0.04) c = diffuse (1 - max specular), and mix(0.04, c, m) = specular.
    Taking c out of the two leaves a quadratic in m.
    """
    brightest = np.maximum(np.maximum(specular[..., 0], specular[..., 1]), specular[..., 2])
    scattered = diffuse * ((1 - brightest) / (1 - _PLAIN))[..., None]
    shine = specular @ _LUMINANCE
    b = scattered @ _LUMINANCE + shine - 2 * _PLAIN
    root = (np.sqrt(b * b + 4 * _PLAIN * (shine - _PLAIN).clip(0)) - b) / (2 * _PLAIN)
    metal = np.where(shine > _PLAIN, root.clip(0, 1), 0)[..., None]
    # The sum of the two equations, which divides by neither m nor 1 - m.
    return (scattered + (specular - _PLAIN * (1 - metal)) * (metal > 0)).clip(0, 1), metal


def _products(
    first: np.ndarray, second: np.ndarray, color: Factors, specular: Factors, uses: tuple[bool, bool]
) -> tuple[np.ndarray, np.ndarray]:
    """`uses` says whether the first image is a diffuse map, and whether the second is a specular one."""
    diffuse = (first[..., :3] if uses[0] else 1) * np.array(color, np.float32)
    shine = (second[..., :3].clip(0, 1) if uses[1] else 1) * np.array(specular, np.float32)
    return _solve(*np.broadcast_arrays(diffuse, shine))


def _base_color(
    first: np.ndarray, second: np.ndarray, color: Factors, specular: Factors, uses: tuple[bool, bool]
) -> np.ndarray:
    base = encode_srgb_bytes(_products(first, second, color, specular, uses)[0])
    return np.dstack([base, as_bytes(first[..., 3:])]) if uses[0] else base


def _metalness(
    first: np.ndarray, second: np.ndarray, color: Factors, specular: Factors, uses: tuple[bool, bool]
) -> np.ndarray:
    return as_bytes(_products(first, second, color, specular, uses)[1])


def _roughness(texels: np.ndarray, glossiness: float) -> np.ndarray:
    return as_bytes(1 - glossiness * texels[..., 3:])


def _dielectric(material: Material, specular: np.ndarray) -> Material:
    kept = min((1 - float(specular.max())) / (1 - _PLAIN), 1.0)
    red, green, blue, alpha = material.color
    return replace(
        material,
        color=(red * kept, green * kept, blue * kept, alpha),
        reflectance=tuple(specular.tolist()),
        specular=float(specular.any()),
    )


def from_glossiness(material: Material, factors: Factors, packed: Slot | None, baker: Baker) -> Material:
    """`material` has the diffuse part. `factors` and the `packed` map hold specular, then glossiness."""
    material = replace(material, roughness=1 - factors[3], metalness=0.0)
    if packed and packed.image.has_alpha:
        rough = baker.bake("roughness", [packed], _roughness, factors[3])
        material = replace(material, roughness=1.0, slots={**material.slots, "roughness": rough})

    base, specular = material.slots.get("base"), np.array(factors[:3])
    if packed:
        mean = specular * mean_texel(packed.image, is_color=True)[:3].clip(0, 1)
        if (specular * sampled_texels(packed.image, is_color=True)[:, :3].max(axis=0)).max() <= _DULL_MAP:
            return _dielectric(material, mean)
        if base and not lie_alike(base, packed):
            baker.warn("a specular map does not lie as its diffuse map does; its mean stands in for it")
            specular, packed = mean, None
    if packed is None and specular.max() <= _DULL_FACTOR:
        return _dielectric(material, specular)

    color, alpha = material.color[:3], material.color[3]
    maps = [slot for slot in (base, packed) if slot]
    if not maps:
        solved, metal = _solve(np.array(color), specular)
        red, green, blue = solved.tolist()
        return replace(material, color=(red, green, blue, alpha), metalness=float(metal[0]))
    pair, given = [maps[0], maps[-1]], (color, tuple(specular.tolist()), (bool(base), bool(packed)))
    slots = dict(material.slots)
    slots["base"] = baker.bake("base colour", pair, _base_color, *given)
    slots["metalness"] = baker.bake("metalness", pair, _metalness, *given)
    return replace(material, color=(1.0, 1.0, 1.0, alpha), metalness=1.0, slots=slots)
