"""Wavefront OBJ: one mesh for each material."""

from pathlib import Path

from viewer.loaders.log import LoadLog
from viewer.loaders.obj.mtl import Materials
from viewer.loaders.obj.statements import read_statements
from viewer.loaders.tables import build_model
from viewer.scene.model import Model


def load_obj(path: Path, log: LoadLog) -> Model:
    log.files.add(path)
    tables, names, libraries = read_statements(path, log)
    materials, colored = Materials(path, log, libraries), tables.colors is not None
    if len(names) == 1:
        return build_model(path, log, tables, lambda _: materials.unchosen(colored=colored))
    return build_model(path, log, tables, lambda number: materials.get(names[number], colored=colored))
