"""The studio's light on a surface, in float64 NumPy. Shares no code with the product, only the rig's numbers.

Vectors are in the rig's frame: the camera's right, the scene's up, and level towards the camera.
"""

import numpy as np

LAMPS = [
    ((-0.45, 0.68, 0.62), (0.74, 0.69, 0.60)),
    ((0.8, -0.25, 0.55), (0.20, 0.22, 0.26)),
    ((0.75, 0.45, -0.5), (0.16, 0.16, 0.17)),
]
GROUND, ZENITH = np.array([(0.24, 0.21, 0.18), (0.27, 0.30, 0.35)])


def unit(vector):
    return np.divide(vector, np.linalg.norm(vector))


def schlick(head_on, grazing, cosine):
    return head_on + (grazing - head_on) * (1 - cosine) ** 5


def microfacets(normal, view, lamp, alpha):
    """D G / (4 n.l n.v): Walter et al.'s GGX distribution, and Hammon's fit to Smith's G."""
    cosine, n_l, n_v = normal @ unit(view + lamp), normal @ lamp, normal @ view
    tangent_squared = 1 / cosine**2 - 1
    distribution = alpha**2 / (np.pi * cosine**4 * (alpha**2 + tangent_squared) ** 2)
    masking = 2 * n_l * n_v / ((1 - alpha) * 2 * n_l * n_v + alpha * (n_l + n_v))
    return distribution * masking / (4 * n_l * n_v)


def sky(direction, blur):
    t = np.clip(0.5 + direction[1] / (2 * blur), 0, 1)
    return GROUND + (ZENITH - GROUND) * (3 * t**2 - 2 * t**3)


def studio(normal, view, color, roughness, metalness):
    diffuse, head_on = np.multiply(color, 1 - metalness), 0.04 + np.subtract(color, 0.04) * metalness
    mirrored = 2 * (normal @ view) * normal - view
    gloss = schlick(head_on, np.maximum(head_on, 0.7 - roughness), normal @ view) * (1 + metalness)
    total = diffuse * sky(normal, 1) + gloss * sky(mirrored, roughness)
    for place, strength in LAMPS:
        if normal @ (lamp := unit(place)) > 0:
            shine = schlick(head_on, 1, view @ unit(view + lamp)) * microfacets(
                normal, view, lamp, roughness**2
            )
            total += np.multiply(strength, normal @ lamp) * (diffuse + np.pi * shine)
    return total
