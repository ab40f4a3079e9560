"""Choosing what to show of a zip as it was downloaded."""

import re
from pathlib import Path

from viewer.errors import InputError
from viewer.loaders.files import archived_files, check_file
from viewer.loaders.foreign import foreign_format, refusal
from viewer.loaders.log import LoadLog
from viewer.loaders.names import IMAGE_SUFFIXES, MODEL_SUFFIXES

_LESSER_MODEL = re.compile(r"collision|collider|ucx_|proxy|lod_?0*[1-9]", re.IGNORECASE)
_COLOR_MAP = re.compile(r"albedo|diff|colou?r|(?<![a-z])(?:col|base)(?![a-z])", re.IGNORECASE)
_OTHER_MAP = re.compile(r"preview|thumb|nor(?:mal|_)|nrm|rough|metal|disp|height|occlusion", re.IGNORECASE)


def choose_file(archive: Path, log: LoadLog, *, models: bool = True) -> Path:
    """Its main model, or where it has none, the image likeliest to be a base colour."""
    wanted = MODEL_SUFFIXES if models else IMAGE_SUFFIXES
    files = archived_files(archive)
    if not _of_kind(files, wanted):
        files = archived_files(archive, nested=True)
    choices = _of_kind(files, wanted)
    if models and choices:
        choices.sort(
            key=lambda path: (
                bool(_LESSER_MODEL.search(path.name)),
                MODEL_SUFFIXES.index(path.suffix.lower().replace(".gltf", ".glb")),
                len(path.parts),
                -files[path],
            )
        )
        return _first(archive, choices, "models", log)
    choices = _of_kind(files, IMAGE_SUFFIXES)
    choices.sort(key=lambda path: (not _COLOR_MAP.search(path.name), bool(_OTHER_MAP.search(path.name))))
    # A library's material comes as images, with MaterialX, USD and Blender files that only wire them up.
    if models and not (choices and _of_kind(files, (".mtlx",))):
        for path in files:
            if name := foreign_format(path):
                raise refusal(path, name, f"; or open one of its images, as {choices[0]}" if choices else "")
    if not choices:
        kinds = f"model ({', '.join(MODEL_SUFFIXES)}) or image" if models else "image"
        packed = _of_kind(files, (".rar", ".7z", ".gz", ".tar"))
        hint = f"; unpack {packed[0].relative_to(archive)} first" if packed else ""
        raise InputError(f"{archive}: the zip holds no {kinds} that we can read{hint}")
    return _first(archive, choices, "images", log)


def _of_kind(files: dict[Path, int], suffixes: tuple[str, ...]) -> list[Path]:
    return sorted(path for path in files if path.suffix.lower() in suffixes)


def _first(archive: Path, choices: list[Path], kind: str, log: LoadLog) -> Path:
    check_file(choices[0])
    shown, *others = (path.relative_to(archive).as_posix() for path in choices[:7])
    if others:
        log.warn(
            f"{archive}: holds {len(choices)} {kind}, and {shown} is shown; for another, open {choices[1]}"
            + (f" (also: {', '.join(others[1:])}{', ...' * (len(choices) > 7)})" if others[1:] else "")
        )
    else:
        log.note(f"{archive}: read {shown}")
    return choices[0]
