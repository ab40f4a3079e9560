"""A large texture that is read without mips."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._stored import (
    channels_read,
    is_gpu_container,
    is_pixel_art,
    size_text,
    steps,
    with_fresh_levels,
)
from viewer.analysis.audit.records import Finding, Proof, Repair, Texture, Use
from viewer.images.image import Image
from viewer.images.resample import inside

SUMMARY = "A large texture whose sampler or container has no mips."

LARGE = 256  # texels along the longer side
SHIMMER = 2.0  # steps of 255
PALETTE_SHARE = 0.5  # of the surface, mapped to points or lines
SHORT_CHAIN = 64  # texels along the last level's longer side
_LEVEL, _PLACES, _TAPS = 3, 1024, 8

_SAMPLER_FIX = (
    "Set the sampler's minFilter to LINEAR_MIPMAP_LINEAR (9987). Godot: the material's Sampling > Filter, "
    "Linear Mipmap. Unity: Generate Mipmaps. Unreal: Mip Gen Settings, other than NoMipmaps. "
    "three.js: minFilter = LinearMipmapLinearFilter."
)
_FILE_FIX = (
    "Write the file with all its levels, as `texelscope bake` does, or import a PNG and let the engine make "
    "them. Godot: Mipmaps > Generate. Unity: Generate Mipmaps. Unreal: Mip Gen Settings. "
    "three.js: generateMipmaps, which does nothing for a compressed texture."
)


def find(texture: Texture) -> Iterator[Finding]:
    image = texture.image
    if max(image.size) < LARGE or min(image.size) == 1:
        return
    told = set()
    for use in texture.uses:
        unread, missing = _is_unread(use), _lacks_levels(image)
        key = use.material if unread else None
        if not (unread or missing) or key in told or use.role in ("environment", "height"):
            continue
        if is_pixel_art(image, use) or not (measured := _shimmer(image, use)) or measured[0] < SHIMMER:
            continue
        told.add(key)
        figure, uv = measured
        last = len(image.stored_levels)
        is_short = not unread and last > 0
        if unread:
            cause = f"its sampler ({use.slot.min_filter}) reads no mips"
            cause += ", and its file lacks them" if missing else ""
        else:
            cause = f"its file's levels stop at level {last}" if last else "its file holds no mips"
        start = last if is_short else 0
        yield Finding(
            "no-mips",
            "info" if is_short else "warning",
            use,
            round(figure, 1),
            f"It is {size_text(image.size)} and {cause}, so it shimmers from level {start + 1} on, where a "
            f"pixel spans {2 << start} texels. Within {1 << _LEVEL} texels it varies by {figure:.0f} of 255.",
            " ".join([_SAMPLER_FIX] * unread + [_FILE_FIX] * missing),
            Proof(
                "hw-file" if unread or last else "hw-bilinear",
                "hw-trilinear:mip-kernel=box",
                uv=uv,
                level=start + 2,
            ),
        )


def repair(texture: Texture, finding: Finding) -> Repair:
    image, use = texture.image, finding.use
    if _lacks_levels(image):
        return Repair("made its mip levels", with_fresh_levels(image, use), mipmapped=_is_unread(use))
    return Repair("gave its sampler mips", mipmapped=True)


def _is_unread(use: Use) -> bool:
    return "mipmap" not in use.slot.min_filter


def _lacks_levels(image: Image) -> bool:
    return is_gpu_container(image) and max(image.size) >> len(image.stored_levels) > SHORT_CHAIN


def _shimmer(image: Image, use: Use) -> tuple[float, tuple[float, float]] | None:
    """How far single texels stray from the mean round them, and where most. None for a palette."""
    random = np.random.default_rng(0)
    places = _places(use, image.size, random) if use.meshes else random.random((_PLACES, 2))
    if places is None:
        return None
    taps = places[:, None] * image.size + (random.random((_PLACES, _TAPS, 2)) - 0.5) * (1 << _LEVEL)
    x, y = (
        inside(np.floor(taps[..., axis]).astype(np.intp), image.size[axis], use.slot.wrap[axis] == "repeat")
        for axis in range(2)
    )
    variance = steps(image, image.pixels[y, x])[..., channels_read(use)].var(axis=1, ddof=1).max(axis=-1)
    u, v = places[variance.argmax()] % 1
    return float(np.sqrt(variance.mean())), (float(u), float(v))


def _places(use: Use, size: tuple[int, int], random: np.random.Generator) -> np.ndarray | None:
    """Coordinates spread evenly over the surface, unless most of it picks colours from a palette."""
    corners = np.concatenate([mesh.corner_uvs(use.slot) for mesh in use.meshes]).astype(float)
    points = np.concatenate([mesh.positions[mesh.triangles] for mesh in use.meshes]).astype(float)
    areas = np.linalg.norm(np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0]), axis=1)
    if not areas.sum() > 0:
        return None
    chosen = corners[random.choice(len(areas), _PLACES, p=areas / areas.sum())]
    texels = np.abs(np.linalg.det((chosen[:, 1:] - chosen[:, :1]) * size)) / 2
    if (texels < 0.01).mean() > PALETTE_SHARE:
        return None
    return np.einsum("pc,pcd->pd", random.dirichlet(np.ones(3), _PLACES), chosen).clip(-1e6, 1e6)
