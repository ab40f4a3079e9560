"""Running the checks on a scene's textures."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from typing import get_args

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.records import Finding, Severity, Texture, Use
from viewer.analysis.audit.roles import guess_role
from viewer.analysis.audit.textures import textures_of
from viewer.errors import unknown
from viewer.images.image import Image
from viewer.scene.material import Material, Role, Slot
from viewer.scene.scene import Scene

Audited = list[tuple[Texture, list[Finding]]]
_MOST_THREADS = 4
# Of the textures that are decoded at once: two of 4096 x 4096.
_TEXELS_AT_ONCE = 2 * 4096 * 4096


def rank(severity: Severity) -> int:
    """Higher is worse."""
    return get_args(Severity).index(severity)


def checks_without(ignore: Iterable[str]) -> list[str]:
    ignored = list(ignore)
    for name in ignored:
        if name not in checks():
            raise unknown("check", name, checks())
    return [name for name in checks() if name not in ignored]


def lone_texture(image: Image, role: Role | None = None) -> Texture:
    """An image that no model uses, in the role that it seems to have."""
    role = role or guess_role(image).role
    material = Material(name="", slots={role: Slot(image)})
    if role == "base" and image.has_alpha:
        material = replace(material, alpha_mode="mask" if _is_cut_out(image) else "blend")
    return Texture(image, (Use(material, role, ()),), None)


def _is_cut_out(image: Image) -> bool:
    """Nearly every texel is clear or solid, but for soft edges. Glass and smoke lie between."""
    width, height = image.size
    alpha = image.pixels[:: height // 512 | 1, :: width // 512 | 1, -1] / image.top
    clear, solid = (alpha < 0.1).mean(), (alpha > 0.9).mean()
    return bool(clear > 0.01 and solid > 0 and clear + solid > 0.75 and 1 - clear - solid < 4 * solid)


def _findings(texture: Texture, names: Sequence[str]) -> list[Finding]:
    was_decoded = texture.image.is_decoded
    try:
        texture.image.pixels  # noqa: B018 (decoded once here, and not again after each check's `glance`)
        found = [finding for name in names for finding in checks()[name].find(texture)]
        return sorted(found, key=lambda finding: -rank(finding.severity))
    finally:
        texture.notes.clear()
        if not was_decoded:
            texture.image.forget()


def _thread_count(textures: Sequence[Texture]) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    largest = max((each.image.size[0] * each.image.size[1] for each in textures), default=1)
    return max(1, min(cores, _MOST_THREADS, _TEXELS_AT_ONCE // largest))


def audit_textures(
    textures: Sequence[Texture], ignore: Iterable[str] = (), report: Callable[[float], None] = lambda _: None
) -> Audited:
    """Each texture with its findings, worst first. `report` is told the share that is done."""
    names = checks_without(ignore)
    pool = ThreadPoolExecutor(_thread_count(textures))
    try:
        jobs = [pool.submit(_findings, texture, names) for texture in textures]
        for done, job in enumerate(as_completed(jobs), 1):
            job.result()
            report(done / len(jobs))
        return [(texture, job.result()) for texture, job in zip(textures, jobs, strict=True)]
    finally:
        pool.shutdown(cancel_futures=True)


def audit_scene(
    scene: Scene, ignore: Iterable[str] = (), report: Callable[[float], None] = lambda _: None
) -> Audited:
    return audit_textures(textures_of(scene), ignore, report)
