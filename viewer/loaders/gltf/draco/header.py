"""The counts at the start of a Draco stream, from which the decoder allocates."""

from typing import NamedTuple

from viewer.loaders.gltf.records import Invalid

_MESH = 1
_SEQUENTIAL, _EDGEBREAKER = 0, 1
_HAS_METADATA = 0x8000
_MOST_METADATA = 1000  # entries; exporters write a name or two for each attribute


class Counts(NamedTuple):
    triangles: int
    vertices: int  # Edgebreaker's count leaves out those that are split along seams


class _Cursor:
    """Raises IndexError past the end of the data."""

    def __init__(self, data: memoryview, at: int) -> None:
        self._data, self._at = data, at

    def skip(self, count: int) -> None:
        self._at += count

    def byte(self) -> int:
        self._at += 1
        return self._data[self._at - 1]

    def varint(self) -> int:
        value = 0
        for shift in range(0, 35, 7):
            byte = self.byte()
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        raise IndexError


def read_counts(data: memoryview, where: str) -> Counts:
    if data[:5] != b"DRACO":
        raise Invalid(f"{where} does not hold Draco data")
    cursor = _Cursor(data, 5)
    try:
        major, minor, kind, method, low, high = (cursor.byte() for _ in range(6))
        if (major, minor, kind) != (2, 2, _MESH) or method not in (_SEQUENTIAL, _EDGEBREAKER):
            raise Invalid(
                f"{where} is not a triangle mesh in version 2.2 of Draco's format, as glTF requires"
            )
        if (high << 8 | low) & _HAS_METADATA:
            _skip_metadata(cursor, where)
        if method == _SEQUENTIAL:
            return Counts(cursor.varint(), cursor.varint())
        cursor.skip(1)  # the kind of traversal
        return Counts(vertices=cursor.varint(), triangles=cursor.varint())
    except IndexError:
        raise Invalid(f"the Draco data of {where} is damaged or truncated") from None


def _skip_metadata(cursor: _Cursor, where: str) -> None:
    """A tree of entries for each of some attributes, and then one for the mesh."""
    left = _MOST_METADATA

    def count() -> int:
        nonlocal left
        value = cursor.varint()
        left -= value
        if left < 0:
            raise Invalid(f"the Draco data of {where} has over {_MOST_METADATA:,} entries of metadata")
        return value

    for attributes_to_go in range(count(), -1, -1):
        if attributes_to_go:
            cursor.varint()  # the attribute's number
        branches = 1
        while branches:
            for _ in range(count()):
                cursor.skip(cursor.byte())  # the key
                cursor.skip(cursor.varint())  # the value
            branches += count() - 1
            if branches:
                cursor.skip(cursor.byte())  # the next one's name
