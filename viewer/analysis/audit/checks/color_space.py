"""A GPU container whose sRGB flag goes against what it is used for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from viewer.analysis.audit.checks._stored import channels_read, steps, with_fresh_levels
from viewer.analysis.audit.records import Finding, Proof, Repair, Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.image import Image
from viewer.scene.material import COLOR_ROLES

SUMMARY = "Data in a container flagged sRGB, or colour in one flagged linear."

VISIBLE = 4.0  # steps of 255
_SIDE = 128
_COLOR_WORDS = ("albedo", "color", "colour", "diff", "emissi")


def find(texture: Texture) -> Iterator[Finding]:
    image = texture.image
    for use in texture.uses:
        if not _conflicts(image, use) or (figure := _error(texture, use)) < VISIBLE:
            continue
        is_color = use.role in COLOR_ROLES
        # Nothing says that a lone image is colour but its name. DDS tools write UNORM unless told otherwise,
        # and engines that know it choose the sRGB view themselves.
        is_guess = not use.meshes and not any(word in image.name.lower() for word in _COLOR_WORDS)
        if is_color:
            message = (
                f"It is {'taken for' if is_guess else 'used as'} colour, but its file is flagged linear. "
                f"A GPU that obeys the flag shows it paler by {figure:.0f} of 255, at every distance."
            )
        else:
            message = (
                f"It is a {use.role} map, but its file is flagged sRGB. A GPU that obeys the flag decodes "
                f"it, and reads numbers that are too low by {figure:.0f} of 255, at every distance."
            )
        flag, switch = ("sRGB", "on") if is_color else ("linear", "off")
        yield Finding(
            "color-space",
            "info" if is_color and is_guess else "warning",
            use,
            round(figure, 1),
            message,
            f"Flag the file as {flag}, leaving its numbers as they are. Godot: {'a' if is_color else 'no'} "
            f"source_color hint on the uniform. Unity: sRGB (Color Texture) {switch}. Unreal: sRGB {switch}. "
            f"three.js: colorSpace = {'SRGBColorSpace' if is_color else 'NoColorSpace'}.",
            Proof("trilinear:color-space=file", "trilinear"),
        )
        return


def repair(texture: Texture, finding: Finding) -> Repair | None:
    image = texture.image
    fixed = replace(image, declared="srgb" if image.declared == "linear" else "linear")
    if any(_conflicts(fixed, use) for use in texture.uses):
        return None  # it is both colour and data
    fixed = with_fresh_levels(fixed, finding.use) if image.stored_levels else fixed
    return Repair(f"flagged it as {'sRGB' if fixed.declared == 'srgb' else 'linear'}", fixed)


def _conflicts(image: Image, use: Use) -> bool:
    if use.role in COLOR_ROLES:
        return image.declared == "linear"
    return image.declared == "srgb" and channels_read(use) != [3]  # alpha is never decoded


def _error(texture: Texture, use: Use) -> float:
    """The mean change that the wrong flag makes, in the channel that it changes most."""
    image = texture.image
    x, y = (((np.arange(_SIDE) + 0.5) * extent / _SIDE).astype(np.intp) for extent in image.size)
    values = steps(image, image.pixels[y[:, None], x])[used_texels(texture, use, (_SIDE, _SIDE))] / 255
    values = values[:, [channel for channel in channels_read(use) if channel < 3]]
    misread = encode_srgb(values) if use.role in COLOR_ROLES else decode_srgb(values)
    return float(255 * np.abs(misread - values).mean(axis=0).max()) if values.size else 0.0
