"""Baking one image: choosing its recipe, and auditing it before and after."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.records import Finding
from viewer.analysis.audit.roles import guess_role
from viewer.analysis.audit.run import audit_textures, lone_texture
from viewer.images.encoding import losses
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.normals import normal_encoding
from viewer.images.resample import strips
from viewer.loaders.images import decode_image
from viewer.loaders.log import LoadLog
from viewer.output.baking.formats import Container, texel_format
from viewer.output.baking.results import Baked, Change, Unfixed
from viewer.output.baking.stacks import stack_file
from viewer.output.baking.texture_files import texture_file
from viewer.output.files import whole_file
from viewer.rendering.panes import mip_kernel_for
from viewer.scene.material import COLOR_ROLES, Role
from viewer.settings.records import Look

ROLES: dict[str, Role] = {"color": "base", "normal": "normal", "data": "mask"}
_GUESSES = {"name": "guessed from its name", "texels": "guessed from its texels", "default": "assumed"}
_DEFAULT_CUTOFF = 0.5  # glTF's
_FEWEST_TEXELS = 64  # a smaller level cannot hold a share closely
_MOST_DRIFT = 5  # points of percent; rounding and block formats cost less
_CURES = {
    "halo": "spread colour under transparent texels",
    "no-mips": "made the mip levels",
    "bad-mips": "made the mip levels again",
    "bad-normals": "gave the normals unit length",
    "normal-convention": "flipped green",
    "color-space": "set the sRGB flag by the image's role",
    "oversized": "dropped the top levels",
    "thinning": "kept the cut-out's coverage",
}
_ADVICE = {
    "thinning": "bake a .ktx2 or .dds with --keep-coverage",
    "normal-convention": "engines differ; --normal-convention directx flips green",
    "oversized": "--max-size drops the top levels",
    "solid-color": "only a model has a factor to fold it into",
}


def _recipe(image: Image, role: Role, look: Look) -> Recipe:
    is_color = role in COLOR_ROLES
    recipe = Recipe(
        decode=is_color and look.storage != "bc5",
        alpha="ignored",
        kernel=mip_kernel_for(image, look),
        repeats=(look.wrap in (None, "repeat"),) * 2,
        normals=normal_encoding(image) if role == "normal" else None,
        storage=look.storage,
        max_size=look.max_size,
    )
    if is_color and image.has_alpha:
        recipe = replace(recipe, alpha="premultiplied")
    elif image.has_alpha or image.alpha_is_data:
        holds_normals = recipe.normals is not None and 3 in (recipe.normals.x, recipe.normals.y)
        # BC1's holes would blacken the other channels.
        if not holds_normals and look.storage != "bc1":
            recipe = replace(recipe, alpha="straight")
    cutoff = _DEFAULT_CUTOFF if look.alpha_cutoff is None else look.alpha_cutoff
    if look.keep_coverage and cutoff > 0 and role != "normal":
        if recipe.alpha != "ignored":
            recipe = replace(recipe, coverage=(3, cutoff))
        elif not is_color and image.channels == 1:
            recipe = replace(recipe, coverage=(0, cutoff))
    return recipe


def _caveats(image: Image, recipe: Recipe, look: Look, container: Container, result: Image) -> list[str]:
    said = []
    if look.keep_coverage and not recipe.coverage:
        said.append("has no cut-out, so --keep-coverage does nothing")
    elif look.keep_coverage and container == "png" and result.size == image.size:
        said.append("a PNG has no mip levels, so --keep-coverage does nothing")
    if look.alpha_cutoff is not None and not look.keep_coverage:
        said.append("--alpha-cutoff does nothing without --keep-coverage")
    if recipe.stack and mip_kernel_for(image, look) != "box":
        said.append("a stack is made of Gaussian blurs, so --mip-kernel does nothing")
    elif not recipe.stack and look.mip_kernel == "stored" and not image.stored_levels:
        said.append("stores no mip levels, so they are made by the box kernel")
    if look.storage == "bc1" and recipe.alpha == "ignored" and (image.has_alpha or image.alpha_is_data):
        said.append("bc1 cannot hold data in alpha, so that channel is dropped")
    if container == "dds" and look.storage.startswith("bc") and any(side % 4 for side in result.size):
        said.append("its sides are not multiples of 4, which Direct3D 11 asks of a block format")
    dropped = losses(image, recipe)
    loses_floats = image.is_linear and not (result.is_linear or recipe.normals or dropped)
    if loses_floats and (image.pixels.min() < 0 or image.pixels.max() > 1):
        said.append("values outside 0..1 are clipped; --storage float in a .ktx2 or .dds keeps them")
    return dropped + [f"{image.name}: {each}" for each in said]


def _findings(image: Image, role: Role) -> dict[str, Finding]:
    ((_, found),) = audit_textures([lone_texture(image, role)])
    return {finding.check: finding for finding in reversed(found)}


def _repaired(image: Image, role: Role, found: dict[str, Finding]) -> tuple[Image, dict[str, str]]:
    """With the audit's own repairs, and what each did. Only `--max-size` changes an image's size."""
    done: dict[str, str] = {}
    for name in found:
        check, texture = checks()[name], lone_texture(image, role)
        # Found again, since an earlier repair may have changed it.
        finding = next(iter(check.find(texture)), None) if hasattr(check, "repair") else None
        repair = check.repair(texture, finding) if finding else None
        if repair and repair.image and repair.image.size == image.size:
            image, done[name] = repair.image, repair.change
    return image, done


def _green_flipped(image: Image) -> Image:
    encoding = normal_encoding(image)

    def flip(pixels: np.ndarray) -> np.ndarray:
        pixels, channel = pixels.copy(), min(encoding.y, image.channels - 1)
        pixels[..., channel] = (0 if encoding.signed else image.top) - pixels[..., channel]
        return pixels

    return replace(image, pixels=flip(image.pixels), stored_levels=tuple(map(flip, image.stored_levels)))


def _coverage_drift(image: Image, recipe: Recipe, coverage: tuple[int, float]) -> float:
    """The most that a level's share of passing texels differs from the first's, in percentage points."""
    channel, cutoff = coverage
    shares = [
        sum(int((level.rows(rows)[..., channel] >= cutoff).sum()) for rows in strips(*level.size)) / count
        for at, level in enumerate(mip_chain(image, replace(recipe, coverage=None)))
        if (count := level.size[0] * level.size[1]) >= _FEWEST_TEXELS or not at
    ]
    return 100 * max(abs(share - shares[0]) for share in shares)


def _measured(source: Image, result: Image, recipe: Recipe) -> list[Change]:
    """What was asked for, whether or not a check had found fault."""
    name, changes = source.name, []
    if result.size != source.size:
        changes.append(Change("size", name, "texels on the longer side", max(source.size), max(result.size)))
    if result.stored_levels or source.stored_levels:
        counts = (1 + len(each.stored_levels) for each in (source, result))
        how = f"each of {recipe.layers} Gaussian blurs" if recipe.stack else f"by the {recipe.kernel} kernel"
        changes.append(Change("mips", name, f"levels, {how}", *counts))
    if recipe.coverage and result.stored_levels and recipe.kernel != "stored":
        before = _coverage_drift(source, recipe, recipe.coverage)
        after = _coverage_drift(result, replace(recipe, kernel="stored"), recipe.coverage)
        changes.append(Change("coverage", name, "worst level's drift, in percentage points", before, after))
    return changes


def _why(finding: Finding, recipe: Recipe) -> str:
    if finding.check == "halo" and recipe.storage == "bc1":
        return "bc1 makes transparent texels black; choose bc3 or bc7"
    if finding.check == "color-space" and recipe.storage == "bc5":
        return "bc5 has no sRGB form; choose bc7 for colour, or give --role data"
    if finding.check == "thinning" and recipe.coverage:
        return "an engine must load the stored levels, and not make its own"
    return _ADVICE.get(finding.check, finding.fix)


def bake_image(
    source: Image,
    output: Path,
    container: Container,
    role_name: str | None,
    look: Look,
    warn: Callable[[str], None],
    report: Callable[[float], None],
    is_stacked: bool = False,
) -> Baked:
    role, reason = (ROLES[role_name], None) if role_name else guess_role(source)
    before = _findings(source, role)
    image, done = source, {}
    if look.normal_convention == "directx" and role == "normal":
        image, done = _green_flipped(image), {"normal-convention": _CURES["normal-convention"]}
    elif look.normal_convention == "directx":
        warn(f"{source.name}: is not taken as a normal map, so green is not flipped; see --role")
    if container == "png":
        image, repairs = _repaired(image, role, {name: before[name] for name in before if name not in done})
        done |= repairs
    recipe = _recipe(image, role, look)
    if is_stacked:
        recipe = replace(recipe, kernel="box", stack=(look.wrap or "repeat",) * 2)
    data = (stack_file if is_stacked else texture_file)(image, recipe, container, report)
    # Under the source's name, which checks may read.
    result = decode_image(data, source.name, LoadLog())
    after = _findings(result, role)
    if is_stacked:
        # Its levels are meant to be softer than a mip chain's, and its normals to be means.
        after.pop("bad-mips", None)
    with whole_file(output) as file:
        file.write(data)

    for caveat in _caveats(image, recipe, look, container, result):
        warn(caveat)
    changes = _measured(source, result, recipe)
    cured = {name: _CURES[name] for name in before if name in _CURES and name not in after}
    if is_stacked and "halo" in cured:
        cured["halo"] = "premultiplied its colour"
    for name, change in (cured | done).items():
        figures = (found[name].figure if name in found else None for found in (before, after))
        changes.append(Change(name, source.name, change, *figures))
    unfixed = [Unfixed(name, source.name, each.message, _why(each, recipe)) for name, each in after.items()]
    for each in changes:
        if each.check == "coverage" and each.after and each.after > _MOST_DRIFT:
            message = f"a level's coverage is still {each.after:.0f} points from the first's"
            why = "its texels have too few values of alpha for any scale to pass the same share"
            unfixed.append(Unfixed("coverage", source.name, message, why))
    format_ = texel_format(image, recipe, container)
    kind = "a normal map" if role == "normal" else "colour" if role in COLOR_ROLES else "data"
    stacked = f"a stack of {recipe.layers} layers for wrap={recipe.stack[0]}, " if recipe.stack else ""
    alpha = "premultiplied, " if is_stacked and result.premultiplied else ""
    summary = (
        f"{result.size[0]} x {result.size[1]}, {stacked}"
        f"{f'{8 * result.dtype.itemsize}-bit PNG' if container == 'png' else format_.name}, "
        f"{'sRGB' if format_.srgb else 'linear'}, {alpha}{len(data):,} bytes; "
        f"as {kind}{f' ({_GUESSES[reason]}; --role sets it)' if reason else ''}"
    )
    return Baked(output, tuple(changes), tuple(unfixed), summary)
