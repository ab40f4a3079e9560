"""What `compare` finds. Each field is a key of its JSON; a figure that does not apply is None."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Score:
    """One filter's figures."""

    filter: str
    psnr_box: float | None
    psnr_gaussian: float | None
    # The pixel filter whose truth this filter is closer to; `flip` and `shimmer` are taken against it.
    closer_to: str | None
    flip: float | None
    shimmer: float | None
    shimmer_box: float | None
    shimmer_gaussian: float | None
    ms: float | None
    reads: float | None
    # Bytes that the textures and tables that it reads would take on a GPU, in their stated storage.
    memory: int | None = None
    # Against the closer truth: over the model's unscored pixels, `covered`, and the model with its outline.
    psnr_left_out: float | None = None
    psnr_covered: float | None = None
    psnr_model: float | None = None


@dataclass(frozen=True)
class Comparison:
    renderer: str
    size: tuple[int, int]
    scored_fraction: float
    filters: list[Score]
    # For each pixel filter, the filters that nothing beats on both PSNR and time, quickest first.
    unbeaten: dict[str, list[str]]
    # What `info` measures of the anisotropic sampler, in words, if `hw-aniso` was scored.
    sampler: str | None = None
    pixels: str = "interior"
    left_out_fraction: float = 0.0  # of the model's pixels
    magnified_fraction: float = 0.0  # of the scored pixels that show a texture
    # For each pixel filter, the estimated PSNR of its truth against one with no noise.
    truth_noise: dict[str, float | None] = field(default_factory=dict)
    # Reasons not to take the figures at their word.
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Evidence:
    """The pictures behind a comparison: uint8 sRGB, height x width x 3, over the background."""

    title: str
    command: str
    driver: dict[str, str]
    scored: np.ndarray  # bool, height x width
    truths: dict[str, np.ndarray]  # by pixel filter
    pictures: list[np.ndarray]  # one for each score
    flip_maps: list[np.ndarray]  # float32 in 0..1, height x width, one for each score
