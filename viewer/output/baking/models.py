"""A model to a .glb or .gltf, with what `audit` finds repaired."""

from collections.abc import Callable
from pathlib import Path

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.run import audit_scene
from viewer.analysis.audit.textures import textures_of
from viewer.errors import InputError
from viewer.loaders.builtin import builtin_scenes
from viewer.loaders.files import release_archives
from viewer.loaders.gltf.container import open_container
from viewer.loaders.gltf.records import Invalid
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import gltf_file, load_source
from viewer.output.baking.gltf.document import Document, read_document
from viewer.output.baking.gltf.from_scene import scene_document
from viewer.output.baking.gltf.surveying import shown_scene, whole_scene
from viewer.output.baking.repairs import Repairer
from viewer.output.baking.results import Baked, Unfixed
from viewer.output.files import check_not_input, check_writable, whole_file

_REPAIRING = 0.7  # of the time; the rest is the audit of the result


def bake_model(
    source: str,
    output: Path,
    warn: Callable[[str], None] = lambda _: None,
    report: Callable[[float], None] = lambda _: None,
) -> Baked:
    check_writable(output)
    path = Path(source)
    try:
        document = _read(source, output, warn)
        repairer = _repair(document, path, report)
        # What is audited is what is written.
        scene = shown_scene(document.opened(path, LoadLog()))
        audited = audit_scene(scene, report=lambda done: report(_REPAIRING + (1 - _REPAIRING) * done))
        data = document.as_glb() if output.suffix.lower() == ".glb" else document.as_gltf()
    except Invalid as error:
        raise InputError(f"{source}: {error}") from None
    except RecursionError:
        raise InputError(f"{source}: its JSON is nested too deeply") from None
    except MemoryError:
        raise InputError(f"{source}: not enough memory to bake this model") from None
    with whole_file(output) as file:
        file.write(data)
    unfixed = [
        Unfixed(each.check, texture.image.name, each.message, _why(repairer, each.check, texture.image.name))
        for texture, findings in audited
        for each in findings
    ]
    count = len(document.root.get("images") or [])
    summary = (
        f"{scene.model.triangle_count:,} triangles, {count} image{'s' * (count != 1)}, {len(data):,} bytes"
    )
    return Baked(output, tuple(repairer.changes), tuple(unfixed), summary)


def _read(source: str, output: Path, warn: Callable[[str], None]) -> Document:
    log = LoadLog()
    try:
        if source not in builtin_scenes() and (file := gltf_file(Path(source), log)):
            container = open_container(file, log)
            # Faults are named by their place in the source, before anything is moved.
            shown_scene(open_container(file, LoadLog()))
            document = read_document(container)
        else:
            document = scene_document(load_source(source, log), Path(source), log)
    finally:
        release_archives()
    check_not_input(output, log.files)
    for warning in log.warnings:
        warn(warning)
    return document


def _repair(document: Document, path: Path, report: Callable[[float], None]) -> Repairer:
    textures = textures_of(whole_scene(document.opened(path, LoadLog())))
    repairer = Repairer(document)
    for done, texture in enumerate(textures, 1):
        repairer.repair(texture)
        report(_REPAIRING * done / len(textures))
    repairer.finish()
    return repairer


def _why(repairer: Repairer, check: str, texture: str) -> str:
    if reason := repairer.reasons.get((check, texture)):
        return reason
    if any((each.check, each.texture) == (check, texture) for each in repairer.changes):
        return "the repair went as far as it safely can"
    if hasattr(checks()[check], "repair"):
        return "no change to the image cures it and is safe for all its uses"
    return "it takes a change to the art, the UVs or the engine's settings; `audit` says which"
