"""Before and after pictures of an audit's findings."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from viewer.analysis.audit.showing import at_size, is_measurement
from viewer.errors import InputError
from viewer.gpu.headless import headless_device
from viewer.loaders.log import LoadLog
from viewer.output.error_maps import worst_region
from viewer.rendering.canvas import Canvas
from viewer.rendering.scenes import load_scene, replaced_maps
from viewer.scene.scene import Scene
from viewer.settings.records import Settings

_WIDTH, _HEIGHT = 480, 360
# Each divides both sides, so that enlarged pixels are all alike.
_ZOOMS = (12, 8, 6, 4, 3, 2, 1)
_DETAIL_ZOOM = 8
# Where more than this share of the picture changes, the largest change says nothing of the fault's place.
_WIDESPREAD = 0.25


@dataclass(frozen=True)
class Pair:
    """The same pixels before and after, to be shown `zoom` times as large."""

    before: Image.Image
    after: Image.Image
    zoom: int


def _cropped(before: np.ndarray, after: np.ndarray, centre: tuple[float, float], zoom: int) -> Pair:
    width, height = _WIDTH // zoom, _HEIGHT // zoom
    x = int(np.clip(centre[0] - width / 2, 0, _WIDTH - width))
    y = int(np.clip(centre[1] - height / 2, 0, _HEIGHT - height))
    first, second = (Image.fromarray(each[y : y + height, x : x + width]) for each in (before, after))
    return Pair(first, second, zoom)


def _worst_place(change: np.ndarray) -> tuple[float, float]:
    """The camera is aimed at the finding, so the middle of the picture counts for more."""
    y, x = np.linspace(-1, 1, _HEIGHT)[:, None], np.linspace(-1, 1, _WIDTH)
    weighted = change / (1 + 3 * (x * x + y * y))
    left, top, width, height = worst_region(weighted, np.ones(change.shape, bool), 16)
    return left + width / 2, top + height / 2


def pairs_of(before: np.ndarray, after: np.ndarray, background: tuple[int, ...]) -> list[Pair]:
    """All that is drawn, as large as it fits; then, unless that is much enlarged, the fault's place."""
    rows, columns = np.nonzero(((before != background[:3]) | (after != background[:3])).any(axis=2))
    if not rows.size:
        return []
    share = max((np.ptp(columns) + 1) / _WIDTH, (np.ptp(rows) + 1) / _HEIGHT)
    zoom = next(each for each in _ZOOMS if each * share <= 1)
    middle = (columns.min() + columns.max() + 1) / 2, (rows.min() + rows.max() + 1) / 2
    pairs = [_cropped(before, after, middle, zoom)]
    change = np.abs(before.astype(np.int16) - after).max(axis=2)
    if change.any() and 2 * zoom < _DETAIL_ZOOM:
        is_widespread = (change > change.max() / 8).sum() > _WIDESPREAD * rows.size
        place = (_WIDTH / 2, _HEIGHT / 2) if is_widespread else _worst_place(change)
        pairs.append(_cropped(before, after, place, _DETAIL_ZOOM))
    return pairs


def _drawn(canvas: Canvas, scene: Scene, proof: Settings) -> list[Pair]:
    canvas.show(scene, replace(at_size(proof, (2 * _WIDTH, _HEIGHT)), layout="side"))
    canvas.advance()
    picture = canvas.compose().read()[..., :3]
    pairs = pairs_of(picture[:, :_WIDTH], picture[:, _WIDTH:], proof.background)
    return pairs[:1] if is_measurement(proof) else pairs


def draw_proofs(
    proofs: Mapping[int, Settings], warn: Callable[[str], None], report: Callable[[float], None]
) -> dict[int, list[Pair]]:
    """Each scene is loaded once. A proof that cannot be drawn is told of, and has no pictures."""
    by_scene: dict[object, dict[int, Settings]] = {}
    for index, proof in proofs.items():
        by_scene.setdefault((proof.source, replaced_maps(proof)), {})[index] = proof

    @contextmanager
    def going_on() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            warn(f"{error}; the report goes without that picture")

    drawn: dict[int, list[Pair]] = {}
    for group in by_scene.values():
        with going_on(), headless_device() as device, ExitStack() as stack:
            # The audit has told of the file's faults already, so the log is dropped.
            scene = load_scene(next(iter(group.values())), LoadLog())
            canvas = Canvas(device)
            stack.callback(canvas.release)
            for index, proof in group.items():
                with going_on():
                    drawn[index] = _drawn(canvas, scene, proof)
                report(len(drawn) / len(proofs))
    return drawn
