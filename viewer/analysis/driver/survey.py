"""Everything that `texelscope info` reports. The fields are the keys of its JSON."""

from dataclasses import dataclass
from functools import partial

from viewer.analysis.driver.anisotropy import Anisotropy, measure_anisotropy
from viewer.analysis.driver.levels import Blend, LevelError, measure_blend, measure_level_errors
from viewer.analysis.driver.lookups import run_lookups
from viewer.analysis.driver.precision import Precision, Srgb, measure_precision, measure_srgb
from viewer.gpu.device import Device


@dataclass(frozen=True)
class Limits:
    texture_size: int
    viewport: tuple[int, int]
    texture_units: int
    lod_bias: float
    anisotropy: float | None


@dataclass(frozen=True)
class Survey:
    renderer: str
    vendor: str
    version: str
    limits: Limits
    precision: dict[str, Precision]
    srgb: Srgb
    level_error: list[LevelError]
    blend: Blend
    anisotropy: Anisotropy | None


def survey_anisotropy(device: Device) -> Anisotropy | None:
    if not device.has_anisotropy:
        return None
    return measure_anisotropy(partial(run_lookups, device), device.ctx.max_anisotropy)


def survey(device: Device) -> Survey:
    info, sample = device.ctx.info, partial(run_lookups, device)
    most = device.ctx.max_anisotropy if device.has_anisotropy else None
    return Survey(
        renderer=device.name,
        vendor=info["GL_VENDOR"],
        version=info["GL_VERSION"],
        limits=Limits(
            texture_size=info["GL_MAX_TEXTURE_SIZE"],
            viewport=info["GL_MAX_VIEWPORT_DIMS"],
            texture_units=info["GL_MAX_TEXTURE_IMAGE_UNITS"],
            lod_bias=info["GL_MAX_TEXTURE_LOD_BIAS"],
            anisotropy=most,
        ),
        precision={storage: measure_precision(sample, storage) for storage in ("rgba32f", "rgba8")},
        srgb=measure_srgb(sample),
        level_error=measure_level_errors(sample),
        blend=measure_blend(sample),
        anisotropy=survey_anisotropy(device),
    )
