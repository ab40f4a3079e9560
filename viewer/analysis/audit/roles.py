"""What an image is for, when no material says."""

import re
from typing import Literal, NamedTuple

import numpy as np

from viewer.images.image import Image
from viewer.images.normals import is_normal_map, normal_encoding
from viewer.scene.material import Role

_WORDS: dict[Role, str] = {
    "base": "albedo basecolor basecolour color colour col diffuse diff",
    "normal": "normal normals normalmap normalgl normaldx nor norm nrm nml ddn",
    "roughness": "roughness rough rgh gloss glossiness smoothness metallicroughness metalrough orm arm rma",
    "metalness": "metalness metallic",
    "occlusion": "occlusion ambientocclusion ao",
    "height": "height heightmap displacement disp bump",
    "emission": "emission emissive emit glow",
    "opacity": "opacity",
    "mask": "mask specular spec",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
# These say nothing except as the last word, and then only if the texels agree.
_ENDINGS: dict[str, Role] = {"n": "normal", "d": "base", "metal": "metalness", "alpha": "opacity"}
# What may follow the word that names a map: its convention, size, tile or version.
_TRAILERS = re.compile(r"\d+|k|px|v|gl|dx|ogl|open|opengl|direct|directx|x|map|tex|texture|srgb|linear|raw")
# These have one or two channels, and no sRGB form.
_DATA_FORMATS = re.compile(r"BC[45]|EAC")


class Guess(NamedTuple):
    role: Role
    reason: Literal["name", "texels", "default"]


def _words(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name.rsplit(".", 1)[0])]


def _named_role(name: str) -> tuple[Role | None, bool]:
    """The last role that the name mentions, and whether it ends there: `rough_wood` is no roughness map."""
    words = _words(name)
    while words and _TRAILERS.fullmatch(words[-1]):
        words.pop()
    if len(words) > 1 and words[-1] in _ENDINGS:
        return _ENDINGS[words[-1]], False
    named = [word for word in words if word in _ROLES]
    return (_ROLES[named[-1]], named[-1] == words[-1]) if named else (None, False)


def _sample(image: Image) -> np.ndarray:
    width, height = image.size
    return image.pixels[:: height // 96 | 1, :: width // 96 | 1].astype(np.float32) / image.top


def _is_grey(image: Image) -> bool:
    return image.channels < 3 or bool(np.ptp(_sample(image)[..., :3], axis=-1).max() <= 0.02)


def _holds_normals(image: Image) -> bool:
    """Stricter than for a bump map, which is normals or heights: here a blue sky is a likely rival."""
    if image.channels < 3 or not is_normal_map(image, declared=False):
        return False
    encoding = normal_encoding(image)
    if not encoding.has_z:
        return bool(re.search(r"BC5|RG(?!B)", image.format))
    vectors = encoding.vectors(_sample(image))
    is_unit = np.abs(np.linalg.norm(vectors, axis=-1) - 1).mean() < 0.08
    return bool(is_unit and np.abs(vectors[..., :2].mean(axis=(0, 1))).max() < 0.15)


def guess_role(image: Image) -> Guess:
    role, is_certain = _named_role(image.name)
    # Many a "bump" map holds normals.
    if role and is_certain and role != "height":
        return Guess(role, "name")
    if _holds_normals(image):
        return Guess("normal", "texels")
    if image.is_cube or (image.is_linear and image.size[0] == 2 * image.size[1] and not _is_grey(image)):
        return Guess("environment", "texels")
    if role == "normal":
        fits = is_normal_map(image, declared=False)
    else:
        fits = is_certain or role == "base" or _is_grey(image)
    if role and fits:
        return Guess(role, "name")
    return Guess("mask", "texels") if _DATA_FORMATS.search(image.format) else Guess("base", "default")
