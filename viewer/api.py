"""The public Python API. Options are the command's, with underscores."""

import os
import warnings
from typing import Any

import numpy as np

from viewer.errors import TexelscopeWarning
from viewer.jobs import rendered
from viewer.settings.options import apply_options
from viewer.settings.records import Settings


def _warn(message: str) -> None:
    warnings.warn(message, TexelscopeWarning, stacklevel=2)


def render(source: str | os.PathLike[str] = "floor", **options: Any) -> np.ndarray:
    """The picture as float32, height x width x 4: top row first, linear light, premultiplied.

    `source` is a built-in scene's name, a model file or an image file. An option takes what the command
    line takes, or the plain Python value: `size="640x360"` or `size=(640, 360)`.
    """
    with rendered(apply_options(Settings(), {**options, "source": source}), _warn) as canvas:
        return canvas.linear()
