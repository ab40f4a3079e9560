"""A binary PLY body. Rows whose lists are equally long are decoded together."""

import struct
from collections.abc import Container
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.files import read_bytes
from viewer.loaders.geometry import check_triangles
from viewer.loaders.log import LoadLog
from viewer.loaders.ply.header import Column, Columns, Element, Header, cut_short

_BLOCK_ROWS = 1 << 16
# Where rows differ, this many are walked one by one before looking again for a run of like ones.
_WALK_ROWS = 1 << 12


def read_binary(path: Path, log: LoadLog, header: Header, wanted: Container[str]) -> dict[str, Columns]:
    data, at = read_bytes(path), header.size
    places = {}
    for element in header.elements.values():
        lengths, end = _measure(path, data, at, element, header.order)
        places[element.name], at = (at, lengths), end
    if data[at : at + 64].strip(b" \t\r\n\0\x1a"):
        raise InputError(f"{path}: holds {len(data) - at:,} bytes more than its header describes")
    body = {}
    for name, (at, lengths) in places.items():
        if name in wanted and len(lengths):
            log.progress(f"Reading {path.name}", 0.8 * at / len(data))
            body[name] = _columns(data, at, lengths, header.elements[name], header)
    return body


def _measure(path: Path, data: bytes, at: int, element: Element, order: str) -> tuple[np.ndarray, int]:
    """The length of each row's lists (rows x lists), and where the element ends."""
    steps, gap = [], 0
    for each in element.properties.values():
        if each.length is None:
            gap += each.dtype.itemsize
        else:
            code = order + each.length.char
            unpack = struct.Struct(code).unpack_from
            steps.append((gap, unpack, each.length.itemsize, each.dtype.itemsize, code))
            gap = 0
    blocks = [np.empty((0 if steps else element.count, len(steps)), np.int32)]
    left, walk, items = element.count - len(blocks[0]), 1, 0
    at += gap * len(blocks[0])
    while left:
        found: list[int] = []
        offsets: list[int] = []
        try:
            for _ in range(min(walk, left)):
                row, offsets = at, []
                for before, unpack, width, item, _code in steps:
                    at += before
                    (length,) = unpack(data, at)
                    if length < 0:
                        raise InputError(f"{path}: a list at byte {at:,} has a negative length")
                    found.append(length)
                    offsets.append(at - row)
                    at += width + length * item
                at += gap
        except (struct.error, OverflowError):
            raise cut_short(path, element) from None
        if at > len(data):
            break
        walked = np.array(found, np.int32).reshape(-1, len(steps))
        stride = at - row
        alike = np.ones(min(left - len(walked), _BLOCK_ROWS, (len(data) - at) // stride), bool)
        for offset, length, (*_, code) in zip(offsets, walked[-1], steps, strict=True):
            if len(alike):
                alike &= np.ndarray(len(alike), code, data, at + offset, stride) == length
        run = len(alike) if alike.all() else int(alike.argmin())
        blocks += [walked, np.broadcast_to(walked[-1], (run, len(steps)))]
        at, left, walk = at + run * stride, left - len(walked) - run, 1 if run > _WALK_ROWS else _WALK_ROWS
        items += int(walked[:, 0].sum()) + run * int(walked[-1, 0])
        if element.name == "face" and element.lists[0].startswith("vertex_ind"):
            check_triangles(path, items - 2 * (element.count - left))
    if at > len(data):
        raise cut_short(path, element)
    return np.concatenate(blocks), at


def _columns(data: bytes, at: int, lengths: np.ndarray, element: Element, header: Header) -> Columns:
    parts: dict[str, list[np.ndarray]] = {name: [] for name in element.properties}
    lists = element.lists
    items = np.array([element.properties[name].dtype.itemsize for name in lists], np.int64)
    fixed = sum((p.dtype if p.length is None else p.length).itemsize for p in element.properties.values())
    for start in range(0, element.count, _BLOCK_ROWS):
        block = lengths[start : start + _BLOCK_ROWS]
        sizes = fixed + block @ items
        codes = np.frombuffer(data, np.uint8, sizes.sum(), at)
        at += len(codes)
        if (block == block[0]).all():
            decoded = _decode(codes, len(block), element, header)
        else:
            decoded = _decode_mixed(codes, sizes, block, element, header)
        for name, values in decoded.items():
            parts[name].append(values.ravel())
    return {
        name: Column(np.concatenate(values), lengths[:, lists.index(name)] if name in lists else None)
        for name, values in parts.items()
    }


def _decode_mixed(
    codes: np.ndarray, sizes: np.ndarray, lengths: np.ndarray, element: Element, header: Header
) -> dict[str, np.ndarray]:
    widths = dict.fromkeys(element.properties, np.ones(len(sizes), np.int32))
    widths |= dict(zip(element.lists, lengths.T, strict=True))
    firsts = {name: np.cumsum(width) - width for name, width in widths.items()}
    columns = {name: np.empty(widths[name].sum(), each.dtype) for name, each in element.properties.items()}
    starts, order = np.cumsum(sizes) - sizes, np.lexsort(lengths.T)
    for rows in np.split(order, np.flatnonzero(np.diff(lengths[order], axis=0).any(axis=1)) + 1):
        alike = np.lib.stride_tricks.sliding_window_view(codes, sizes[rows[0]])[starts[rows]]
        for name, values in _decode(alike, len(rows), element, header).items():
            places = firsts[name][rows, None] + np.arange(widths[name][rows[0]])
            columns[name][places.ravel()] = values.ravel()
    return columns


def _decode(codes: np.ndarray, count: int, element: Element, header: Header) -> dict[str, np.ndarray]:
    """Rows whose lists are all as long as the first's, so that each property lies at a fixed stride."""
    rows, at, columns = codes.reshape(count, -1), 0, {}
    for name, each in element.properties.items():
        length = 1
        if each.length is not None:
            length = int(np.frombuffer(rows[0], header.order + each.length.char, 1, at)[0])
            at += each.length.itemsize
        end = at + length * each.dtype.itemsize
        columns[name] = rows[:, at:end].view(header.order + each.dtype.char).astype(each.dtype)
        at = end
    return columns
