"""Auditing SOURCE, be it a model, an image or a folder of them."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from viewer.analysis.audit.folders import assets_in
from viewer.analysis.audit.memory import memory_of
from viewer.analysis.audit.records import Finding, Texture
from viewer.analysis.audit.results import Audit, AuditedTexture, AuditFinding
from viewer.analysis.audit.roles import guess_role
from viewer.analysis.audit.run import audit_textures, checks_without, lone_texture, rank
from viewer.analysis.audit.showing import settings_for
from viewer.analysis.audit.textures import textures_of
from viewer.errors import InputError
from viewer.loaders.builtin import builtin_scenes
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.sources import load_source
from viewer.scene.material import COLOR_ROLES
from viewer.scene.tiles import split_by_tile
from viewer.settings.options import window_command
from viewer.settings.records import Settings

Report = Callable[[float], None]


@dataclass
class Outcome:
    """`proofs` has each finding's picture, in order. No scene is held, since a folder may be large."""

    audit: Audit = field(default_factory=Audit)
    proofs: list[Settings] = field(default_factory=list)


def _textures(source: str, log: LoadLog) -> tuple[list[Texture], str | None]:
    """With the reason for its use, if the source is an image."""
    scene = load_source(source, log)
    # The floor under an image is ours, not the file's.
    if scene.keeps_aspect and source not in builtin_scenes():
        image = scene.model.meshes[0].material.slots["base"].image
        guess = guess_role(image)
        # It was read as colour, but a declared colour encoding means nothing in data.
        if guess.role not in COLOR_ROLES:
            log.warnings[:] = [each for each in log.warnings if "; colour is taken as " not in each]
        return [lone_texture(image, guess.role)], guess.reason
    return textures_of(replace(scene, model=split_by_tile(scene.model, placeholder(), log.warn))), None


def _listed(source: str, texture: Texture, guessed_from: str | None) -> AuditedTexture:
    image = texture.image
    uses = dict.fromkeys("base-color" if use.role == "base" else str(use.role) for use in texture.uses)
    levels = "stored" if image.stored_levels else "generated"
    return AuditedTexture(
        image.name, image.size, list(uses), levels, memory_of(texture), source, guessed_from
    )


def _worded(source: str, texture: Texture, finding: Finding, proof: Settings) -> AuditFinding:
    return AuditFinding(
        check=finding.check,
        severity=finding.severity,
        texture=texture.image.name,
        material=finding.use.material.name if texture.scene else None,
        figure=float(f"{finding.figure:.4g}"),
        message=finding.message,
        fix=finding.fix,
        show=window_command(proof),
        file=source,
    )


def _is_damaged(texture: Texture, log: LoadLog) -> bool:
    """Damage in a large image shows only as it is decoded. The checks then saw a stand-in."""
    return any(f"{texture.image.name}: cannot read this " in warning for warning in log.warnings)


def _add_file(outcome: Outcome, source: str, ignore: list[str], log: LoadLog, report: Report) -> None:
    textures, guessed_from = _textures(source, log)
    report(0)
    for texture, findings in audit_textures(textures, ignore, report):
        if _is_damaged(texture, log):
            continue
        outcome.audit.textures.append(_listed(source, texture, guessed_from))
        for finding in findings:
            proof = settings_for(source, texture, finding)
            outcome.audit.findings.append(_worded(source, texture, finding, proof))
            outcome.proofs.append(proof)
    outcome.audit.warnings.extend(log.warnings)


def _add_folder(outcome: Outcome, folder: Path, ignore: list[str], report: Report) -> None:
    paths = assets_in(folder, outcome.audit.errors.append)
    used: set[str] = set()

    def report_part(index: int, fraction: float) -> None:
        report((index + fraction) / len(paths))

    for index, path in enumerate(paths):
        report_part(index, 0)
        if os.path.realpath(path) in used:
            continue
        log = LoadLog()
        try:
            _add_file(outcome, str(path), ignore, log, partial(report_part, index))
        except InputError as error:
            outcome.audit.errors.append(str(error))
        except MemoryError:
            outcome.audit.errors.append(f"{path}: not enough memory to audit this file")
        else:
            used.update(os.path.realpath(file) for file in log.files)


def audit_source(
    source: str, ignore: Iterable[str] = (), log: LoadLog | None = None, report: Report = lambda _: None
) -> Outcome:
    """`log` follows the load of a single file, and `report` is then told the share that is done."""
    ignored, outcome = list(ignore), Outcome()
    checks_without(ignored)  # refuses a mistyped name before anything is read
    if os.path.isdir(source):  # noqa: PTH112 (Path.is_dir raises on long names)
        _add_folder(outcome, Path(source), ignored, report)
    else:
        _add_file(outcome, source, ignored, log or LoadLog(), report)
    pairs = zip(outcome.audit.findings, outcome.proofs, strict=True)
    ranked = sorted(pairs, key=lambda pair: -rank(pair[0].severity))
    return Outcome(
        replace(outcome.audit, findings=[each for each, _ in ranked]), [each for _, each in ranked]
    )
