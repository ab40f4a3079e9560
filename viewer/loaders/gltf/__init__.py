"""glTF 2.0: a file's default scene, at rest, as one mesh for each material."""

from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.geometry import finish_model
from viewer.loaders.gltf.container import open_container
from viewer.loaders.gltf.meshes import read_meshes
from viewer.loaders.gltf.records import Invalid
from viewer.loaders.log import LoadLog
from viewer.scene.model import Model

__all__ = ["load_gltf"]


def load_gltf(path: Path, log: LoadLog) -> Model:
    log.progress(f"reading {path.name}", 0.0)
    try:
        # What overflows or is NaN is dropped later, with a warning of our own.
        with np.errstate(all="ignore"):
            model = finish_model(path, read_meshes(open_container(path, log)), log)
    except Invalid as error:
        raise InputError(f"{path}: {error}") from None
    except MemoryError:
        raise InputError(f"{path}: not enough memory to load this model") from None
    log.progress(f"reading {path.name}", 1.0)
    return model
