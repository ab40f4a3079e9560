"""A PLY file's header, checked against the limits and the file's size before the body is read."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.files import check_file, read_bytes, without_wide_encoding
from viewer.loaders.text import decode_name, fault, quoted

_HEADER_BYTES = 1 << 20
_MOST_PROPERTIES = 1000
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_CLASSIC = ("char", "uchar", "short", "ushort", "int", "uint", "float", "double")
_TYPES = {name: np.dtype(code) for name, code in zip(_CLASSIC, "bBhHiIfd", strict=True)}
_TYPES |= {dtype.name: dtype for dtype in (*_TYPES.values(), *map(np.dtype, "qQe"))}


@dataclass(frozen=True)
class Property:
    """One column of an element: a number, or a list of numbers that begins with its length."""

    dtype: np.dtype
    length: np.dtype | None = None  # a list's


@dataclass
class Element:
    """One table of the file, such as `vertex` or `face`, as the header describes it."""

    name: str
    count: int
    properties: dict[str, Property] = field(default_factory=dict)

    @property
    def lists(self) -> list[str]:
        return [name for name, each in self.properties.items() if each.length is not None]


@dataclass
class Header:
    """Names are in lower case."""

    size: int
    lines: int
    format: str = ""
    elements: dict[str, Element] = field(default_factory=dict)
    textures: list[bytes] = field(default_factory=list)

    @property
    def order(self) -> str:
        """NumPy's mark for the byte order; empty for text."""
        return _ORDERS[self.format]


@dataclass
class Column:
    """One property of every row. Lists are laid end to end."""

    values: np.ndarray
    lengths: np.ndarray | None = None


Columns = dict[str, Column]


def cut_short(path: Path, element: Element) -> InputError:
    claim = f"the header promises {element.count:,} of {quoted(element.name.encode())}"
    return InputError(f"{path}: {claim}, but the file ends before them; it seems to be cut short")


def read_header(path: Path) -> Header:
    head = without_wide_encoding(read_bytes(path, first=_HEADER_BYTES))
    start = re.match(rb"\s*ply[ \t]*(\r\n|\r|\n)", head, re.I)
    if not start:
        raise InputError(f"{path}: not a PLY file: it does not begin with the line 'ply'")
    # After a lone carriage return, a line feed is the body's first byte.
    ending = rb"\r" if start[1] == b"\r" else rb"\r?\n"
    end = re.search(rb"[\r\n][ \t]*+end_header[ \t]*+(?:" + ending + rb"|\Z)", head, re.I)
    if not end:
        raise InputError(f"{path}: no 'end_header' in the first {_HEADER_BYTES >> 20} MiB; is it cut short?")
    lines = head[: end.end()].splitlines()
    header = Header(end.end(), len(lines))
    first = len(start[0].splitlines())
    for line, text in enumerate(lines[first:-1], first + 1):
        if not _read_line(header, text.strip()):
            raise fault(path, line, f"{quoted(text.strip())} is not a valid line of a PLY header")
    if not header.format:
        raise InputError(f"{path}: the header has no 'format' line")
    _check_claims(path, header)
    return header


def _read_line(header: Header, text: bytes) -> bool:
    if texture := re.match(rb"(?:comment|obj_info)\s+TextureFile\b:?\s*(.+)", text, re.I):
        header.textures.append(texture[1])
    last = next(reversed(header.elements.values()), None)
    match decode_name(text).lower().split():
        case ["format", name, _] if name in _ORDERS:
            header.format = name
        case ["element", name, count] if re.fullmatch(r"[0-9]{1,30}", count) and name not in header.elements:
            header.elements[name] = Element(name, int(count))
        case ["property", *types, name] if last and name not in last.properties:
            match types:
                case [kind] if kind in _TYPES:
                    last.properties[name] = Property(_TYPES[kind])
                case ["list", length, kind] if kind in _TYPES and length in _TYPES:
                    last.properties[name] = Property(_TYPES[kind], _TYPES[length])
                    return _TYPES[length].kind != "f"
                case _:
                    return False
        # Anything else is a remark: old exporters leave out the word 'comment'.
        case ["format" | "element" | "property", *_]:
            return False
    return True


def _check_claims(path: Path, header: Header) -> None:
    if sum(len(element.properties) for element in header.elements.values()) > _MOST_PROPERTIES:
        raise InputError(f"{path}: over the limit of {_MOST_PROPERTIES:,} properties")
    room = check_file(path) - header.size + (not header.order)  # text may lack its last line end
    for element in header.elements.values():
        most = limits.TRIANGLES if element.name == "face" else limits.VERTICES
        name = quoted(element.name.encode())
        if element.count > most:
            raise InputError(f"{path}: {element.count:,} of {name} is over the limit of {most:,}")
        if element.count and not element.properties:
            raise InputError(f"{path}: the element {name} has no properties")
        for each in element.properties.values():
            least = each.dtype if each.length is None else each.length
            room -= element.count * (least.itemsize if header.order else len("0 "))
        if room < 0:
            raise cut_short(path, element)
