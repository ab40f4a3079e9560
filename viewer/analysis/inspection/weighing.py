"""From a pixel's lookups to the weight of each texel."""

from collections.abc import Iterable, Iterator

import numpy as np

from viewer.analysis.inspection.results import Reads, Tap
from viewer.gpu.device import Device
from viewer.rendering.panes import Pane
from viewer.rendering.readback.texels import Texels
from viewer.rendering.replay import SLICE, TABLE, TAP, TEXEL, Replay, Trace
from viewer.rendering.slots import BoundSlot

MOST_TEXELS = 1 << 20
# A sampler's lookup is at most 16 probes long, and each probe a few texels wide.
_WIDEST_REACH = 40
_MOST_IN_PLACE = 4096
_MOST_IN_WHOLE_LEVEL = 64


class NoWeights(Exception):
    """Says why, as a sentence."""

    def __init__(self, reason: str, linear: bool | None = None) -> None:
        super().__init__(reason)
        self.linear = linear


def not_linear(pane: Pane) -> NoWeights:
    return NoWeights(
        f"{pane.label} is not linear: its result is no weighted sum of the texels it reads.", False
    )


def merged(parts: Iterable[Reads]) -> tuple[Reads, ...]:
    """One record for each level and layer, and one entry a texel."""
    parts = [part for part in parts if len(part.x)]
    levels = []
    for level, layer in sorted({(part.level, part.layer) for part in parts}):
        own = [part for part in parts if (part.level, part.layer) == (level, layer)]
        x, y, weight = (np.concatenate([part[i] for part in own]) for i in (1, 2, 3))
        taps = tuple(tap for part in own for tap in part.taps)
        _, first, which = np.unique((y << 32) + x, return_index=True, return_inverse=True)
        total = np.bincount(which, weight)
        kept = np.abs(total) > 1e-6 * np.abs(total).max()
        if kept.any():
            levels.append(Reads(level, x[first][kept], y[first][kept], total[kept], layer, taps))
    return tuple(levels)


def _in_place(replay: Replay, texels: Texels, rows: np.ndarray, found: Reads, margin: int) -> Reads:
    """Weighs these texels and those within `margin` again, one by one, with the real wrap modes.

    A sampler need not be the same everywhere: Mesa 22's anisotropic one rounds by position.
    """
    level, steps = found.level, np.indices((2 * margin + 1,) * 2).reshape(2, 1, -1) - margin
    x, y = (np.stack([found.x, found.y])[..., None] + steps).reshape(2, -1)
    centre = rows[:, 0, :2].mean(axis=0) * texels.sizes[level] - 0.5
    order = np.argsort(np.hypot(x - centre[0], y - centre[1]))
    across, down, inside = texels.wrapped(level, x[order], y[order])
    first = np.unique(((down << 32) + across)[inside], return_index=True)[1]
    if not inside.all() or len(first) > _MOST_IN_PLACE:
        return found
    weight = replay.responses(
        rows, level, list(zip(across[first].tolist(), down[first].tolist(), strict=True))
    )
    return Reads(level, x[order][first], y[order][first], weight)


def _whole_level(replay: Replay, bound: BoundSlot, rows: np.ndarray, level: int) -> Reads:
    """Weighs every texel of a small level in place, so all of its repeats count as one."""
    size = bound.pyramid.sizes[level]
    places = np.indices(size).reshape(2, -1)
    weight = replay.responses(rows, level, list(zip(*places.tolist(), strict=True)))
    x, y = map(_unwrapped, places, size, bound.sampling.wrap, rows[:, 0, :2].mean(axis=0) * size)
    return Reads(level, x, y, weight)


def _search(
    replay: Replay, bound: BoundSlot, texels: Texels, rows: np.ndarray, has_gaps: bool
) -> Iterator[Reads]:
    is_anisotropic = bound.sampling.anisotropy > 1
    for level, size in enumerate(bound.pyramid.sizes):
        longest = np.abs(rows[:, 1:3].reshape(-1, 2) * size).max()
        # At a horizon the levels run out, and a lookup spans more repeats than any search could.
        if (
            is_anisotropic
            and size[0] * size[1] <= _MOST_IN_WHOLE_LEVEL
            and (has_gaps or longest > _WIDEST_REACH)
        ):
            yield _whole_level(replay, bound, rows, level)
            continue
        _, x, y, weight = replay.impulses(rows, level, 1, taps=False)
        # Without gaps, a level that is read at all is read at the centre, so only those need the wide search.
        if is_anisotropic and (len(x) or has_gaps):
            for reach in (min(int(2 * longest) + 3, _WIDEST_REACH), _WIDEST_REACH):
                _, x, y, weight = replay.impulses(rows, level, reach, taps=False)
                if not len(x) or max(np.ptp(x), np.ptp(y)) < 1.5 * reach:
                    break
        for found in merged([Reads(level, x, y, weight)]):
            yield _in_place(replay, texels, rows, found, 8 if has_gaps else 1)


def _sampler(replay: Replay, bound: BoundSlot, texels: Texels, rows: np.ndarray) -> list[Reads]:
    parts = list(_search(replay, bound, texels, rows, has_gaps=False))
    missing = 1 - sum(part.weight.sum() for part in parts) / len(rows)
    # A row of probes may step over the centre, and Mesa 22 skips whole rows of an odd-sized level.
    if bound.sampling.anisotropy > 1 and missing > 0.001:
        return list(_search(replay, bound, texels, rows, has_gaps=True))
    return parts


def _taps(replay: Replay, bound: BoundSlot, trace: Trace) -> Iterator[Reads]:
    chosen = (trace.kind == TAP) & (trace.weight != 0)
    rows = np.zeros((chosen.sum(), 4, 4), np.float32)
    rows[:, 0, :2], rows[:, 0, 3] = trace.place[chosen], trace.level[chosen]
    # Whatever level a tap asks for, a sampler without mips reads level 0.
    levels = {0, *np.floor(rows[:, 0, 3]).astype(int).tolist(), *np.ceil(rows[:, 0, 3]).astype(int).tolist()}
    for level in levels if len(rows) else ():
        row, x, y, weight = replay.impulses(rows, level + bound.first, 1, taps=True)
        yield Reads(level + bound.first, x, y, weight * trace.weight[chosen][row])


def _slices(replay: Replay, bound: BoundSlot, trace: Trace) -> Iterator[Reads]:
    """The sampler weighs every layer of a level alike, so the first stands for them all."""
    layers, sizes = bound.recipe.layers, bound.pyramid.sizes
    numbers, is_tap = np.rint(trace.level * layers).astype(int), (trace.kind == SLICE) & (trace.weight != 0)
    for number in np.unique(numbers[is_tap]).tolist():
        level, layer = min(number // layers + bound.first, len(sizes) - 1), number % layers
        places, shares = (each[is_tap & (numbers == number)] for each in (trace.place, trace.weight))
        rows = np.zeros((len(places), 4, 4), np.float32)
        rows[:, 0, :2], rows[:, 0, 3] = places, level
        row, x, y, weight = replay.impulses(rows, level, 1, taps=True)
        each = zip((places * sizes[0]).tolist(), (shares / len(trace.weight)).tolist(), strict=True)
        taps = tuple(Tap(level, layer, tuple(place), share) for place, share in each)
        yield Reads(level, x, y, weight * shares[row], layer, taps)


def _table(bound: BoundSlot, trace: Trace, centre: np.ndarray) -> Iterator[Reads]:
    """A corner of the table stands for every texel left of it and above it."""
    chosen = trace.kind == TABLE
    if not chosen.any():
        return
    (xs, column), (ys, row) = (np.unique(np.append(v, 0), return_inverse=True) for v in trace.place[chosen].T)
    corners = np.zeros((len(ys), len(xs)))
    np.add.at(corners, (row[:-1], column[:-1]), trace.weight[chosen])
    blocks = corners[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1][1:, 1:]
    is_read = np.abs(blocks) > 2e-6 * np.abs(corners).max()
    across, down = (np.repeat(np.arange(len(v) - 1), np.diff(v).astype(int)) for v in (xs, ys))
    x, y = np.flatnonzero(is_read.any(axis=0)[across]), np.flatnonzero(is_read.any(axis=1)[down])
    if len(x) * len(y) > MOST_TEXELS:
        raise NoWeights(f"The box covers {len(x)} x {len(y)} texels, which are too many to list.", True)
    weight = (blocks * is_read)[np.ix_(down[y], across[x])]
    size = bound.pyramid.sizes[bound.first]
    x, y = (_unwrapped(*each) for each in zip((x, y), size, bound.sampling.wrap, centre * size, strict=True))
    yield Reads(bound.first, np.tile(x, len(y)), np.repeat(y, len(x)), weight.ravel())


def _unwrapped(at: np.ndarray, size: int, mode: str, near: float) -> np.ndarray:
    """Puts each texel that was found after wrapping back at its copy closest to the lookup."""
    if mode not in ("repeat", "mirror"):
        return at
    period = size if mode == "repeat" else 2 * size
    copies = np.stack([at, at if mode == "repeat" else -1 - at])
    copies += period * np.rint((near - 0.5 - copies) / period).astype(np.int64)
    return copies[np.abs(copies + 0.5 - near).argmin(axis=0), np.arange(len(at))]


def weigh(
    device: Device, pane: Pane, bound: BoundSlot, texels: Texels, rows: np.ndarray
) -> tuple[Reads, ...]:
    """The mean weights of these lookups."""
    # Its response is found by moving the lookup, which would leave the tile.
    if pane.filter.is_hardware and bound.recipe.tiles:
        raise NoWeights(
            f"{pane.label} cannot be weighed under clamp-tile; its twin, {pane.filter.twin}, can."
        )
    replay = Replay(device, pane, bound)
    if pane.filter.is_hardware:
        parts = _sampler(replay, bound, texels, rows)
    else:
        trace = replay.trace(rows)
        if trace is None:
            raise NoWeights(f"{pane.label} makes too many reads here to follow each one.")
        if not trace.kind.any():
            raise NoWeights(f"{pane.label} reads no texels here.")
        if not trace.is_linear:
            raise not_linear(pane)
        parts = [*_taps(replay, bound, trace), *_table(bound, trace, rows[:, 0, :2].mean(axis=0))]
        parts += _slices(replay, bound, trace)
        for level in np.unique(trace.level[trace.kind == TEXEL]):
            chosen = (trace.kind == TEXEL) & (trace.level == level)
            x, y = trace.place[chosen].astype(np.int64).T
            parts.append(Reads(int(level) + bound.first, x, y, trace.weight[chosen]))
    return merged(part._replace(weight=part.weight / len(rows)) for part in parts)
