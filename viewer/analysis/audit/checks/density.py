"""Texels per unit far from the model's median."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from viewer.analysis.audit.checks._texel_shapes import shapes_of, weighted_median
from viewer.analysis.audit.records import Finding, Proof, Severity, Texture
from viewer.analysis.audit.textures import textures_of
from viewer.scene.scene import Scene

SUMMARY = "Texels per unit far from the model's median"
_RATIO, _WASTEFUL = 3.5, 7.0
_SHARE = 0.15
_MEDIANS: WeakKeyDictionary[Scene, float] = WeakKeyDictionary()
_FIXES = {
    "fewer": "Give those faces more of the texture, a larger image, or more repeats.",
    "more": "Shrink its UVs or its image. Unity: Max Size. Unreal: Maximum Texture Size. Godot: "
    "Process > Size Limit.",
}


def _median(scene: Scene) -> float:
    """Each material counts by the root of its area, so that a vast ground does not set the standard alone."""
    if scene not in _MEDIANS:
        found = [
            shapes for texture in textures_of(scene) for use in texture.uses if (shapes := shapes_of(use))
        ]
        weights = np.concatenate([each.area / np.sqrt(each.area.sum()) for each in found])
        _MEDIANS[scene] = weighted_median(np.concatenate([each.density for each in found]), weights)
    return _MEDIANS[scene]


def find(texture: Texture) -> Iterator[Finding]:
    for use in texture.uses:
        if not (texture.scene and (shapes := shapes_of(use))):
            continue
        median = _median(texture.scene)
        for way, times in (("fewer", median / shapes.density), ("more", shapes.density / median)):
            far = times > _RATIO
            if (share := float(shapes.area[far].sum() / shapes.area.sum())) < _SHARE:
                continue
            ratio, density = (
                weighted_median(each[far], shapes.area[far]) for each in (times, shapes.density)
            )
            effect = (
                f"blurs from {ratio:.1f} times as far away"
                if way == "fewer"
                else "looks sharper than its surroundings"
            )
            message = (
                f"{share:.0%} of the surface has {density:.3g} texels a unit, {ratio:.1f} times "
                f"{way} than the "
                f"model's median of {median:.3g}, so it {effect}"
            )
            # Extra detail on a small part is usually meant.
            severity: Severity = "warning" if way == "fewer" or ratio >= _WASTEFUL else "info"
            proof = Proof("aniso", "aniso:view=density", uv=shapes.place_of(far))
            yield Finding("density", severity, use, density / median, message, _FIXES[way], proof)
