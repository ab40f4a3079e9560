"""`bake`, for the command and for Python: which kind of bake it is, and whether its options fit."""

import os
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from viewer.errors import InputError, TexelscopeWarning, unknown
from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.loaders.log import LoadLog
from viewer.loaders.names import MODEL_SUFFIXES
from viewer.loaders.sources import is_image_file, load_texture
from viewer.output.baking.for_filter import baked_pane
from viewer.output.baking.formats import STORAGES, check_storage
from viewer.output.baking.images import ROLES, bake_image
from viewer.output.baking.results import Baked
from viewer.output.files import check_not_input, check_writable
from viewer.settings.kinds import NameOrFile
from viewer.settings.options import apply_options, parse_spec
from viewer.settings.records import Settings

_SETTINGS = (
    "storage",
    "mip_kernel",
    "keep_coverage",
    "alpha_cutoff",
    "max_size",
    "wrap",
    "normal_convention",
)
_FORMS = "an image bakes to .ktx2, .dds or .png, and a model to .glb or .gltf"


def _bake_model(
    source: str,
    output: Path,
    options: Mapping[str, Any],
    warn: Callable[[str], None],
    report: Callable[[float], None],
) -> Baked:
    is_file = os.path.isfile(source)  # noqa: PTH113 (Path.is_file can raise)
    if source not in builtin_scenes() and (
        is_image_file(Path(source)) if is_file else source in builtin_textures()
    ):
        raise InputError(f"{source}: is an image; {_FORMS}")
    if "filter" in options:
        raise InputError(
            f"{source}: -f is for baking an image: glTF cannot name a filter, nor hold an array texture; "
            "bake each of the model's images"
        )
    for name in options:
        raise InputError(f"--{name.replace('_', '-')} is for baking an image, not a model")
    from viewer.output.baking.models import bake_model

    return bake_model(source, output, warn, report)


def run_bake(
    source: str,
    output: Path,
    options: Mapping[str, Any],
    warn: Callable[[str], None],
    report: Callable[[float], None] = lambda _: None,
) -> Baked:
    for name in options:
        if name not in ("filter", "role", *_SETTINGS):
            raise unknown("option", name, ("filter", "role", *_SETTINGS))
    given = {name: value for name, value in options.items() if value is not None and value is not False}
    suffix = output.suffix.lower()[1:]
    if suffix not in (*STORAGES, "glb", "gltf"):
        raise InputError(f"{output}: cannot write this kind of file; {_FORMS}")
    check_writable(output)
    check_not_input(output, [Path(source)])
    if suffix not in STORAGES:
        return _bake_model(source, output, given, warn, report)

    container, role = suffix, given.pop("role", "auto")
    role = "color" if role == "colour" else role
    if role not in ("auto", *ROLES):
        raise unknown("role", str(role), ROLES)
    spec, is_stacked = given.pop("filter", None), False
    look = apply_options(Settings(), given).look
    if spec is not None:
        pane = baked_pane(parse_spec(spec), look, container, warn)
        look, is_stacked = pane.look, pane.filter.is_stacked
    check_storage(look.storage, container)
    is_scene = source in builtin_scenes() and source not in builtin_textures()
    if is_scene or Path(source).suffix.lower() in MODEL_SUFFIXES:
        raise InputError(f"{source}: is a model; {_FORMS}")
    log = LoadLog()
    image = load_texture(source, log, color=False)
    check_not_input(output, log.files)
    for warning in log.warnings:
        warn(warning)
    return bake_image(
        image, output, container, None if role == "auto" else role, look, warn, report, is_stacked
    )


def bake(source: str | os.PathLike[str], output: str | os.PathLike[str], **options: Any) -> Baked:
    """Writes an image with its mips, or a model with its findings repaired: the content of `bake --json`.

    `output` ends in .ktx2, .dds or .png for an image, and in .glb or .gltf for a model. An image's options
    are `filter` (a SPEC, whose texture is written), `role`, `storage`, `mip_kernel`, `keep_coverage`,
    `alpha_cutoff`, `max_size`, `wrap` and `normal_convention`.
    """

    def warn(message: str) -> None:
        warnings.warn(message, TexelscopeWarning, stacklevel=2)

    name = NameOrFile()
    return run_bake(name.parse("the source", source), Path(name.parse("the output", output)), options, warn)
