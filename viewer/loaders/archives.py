"""Zip archives, read in place. `a.zip/folder/file` names a file in one, and a zip inside is a folder too."""

import io
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

from viewer import limits
from viewer.errors import FatalInputError
from viewer.loaders.names import CODE_PAGES

_ENCRYPTED, _UTF8 = 0x41, 0x800
_STORED, _DEFLATED, _BZIP2, _LZMA, _AES = 0, 8, 12, 14, 99
_UNICODE_PATH = 0x7075
_DENSE_RATIO = 100
_PIECE = 1 << 20
_LONGEST_NAME = 1024
_DIRECTORY_BYTES = 512 * limits.ARCHIVE_ENTRIES
_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, ValueError, EOFError, OSError, NotImplementedError)


@dataclass
class _Budget:
    """What an archive and those inside it hold, so far."""

    entries: int = 0
    unpacked: int = 0


@dataclass(eq=False)
class Entry:
    """One file of an archive. `path` starts at the archive's top."""

    archive: "Archive"
    path: Path
    info: zipfile.ZipInfo
    _opened: "Archive | None" = None

    @property
    def size(self) -> int:
        return self.info.file_size

    def read(self, first: int | None = None) -> bytes:
        return self.archive.unpack(self, self.size if first is None else min(first, self.size))

    def as_archive(self) -> "Archive":
        self._opened = self._opened or Archive(self.archive.path / self.path, self)
        return self._opened


Folder = dict[str, "Folder | Entry"]


class Archive:
    """The index of a zip. It holds no file open, so that the zip can be replaced while it is shown."""

    def __init__(self, path: Path, inside: Entry | None = None) -> None:
        self.path = path
        self._budget: _Budget = inside.archive._budget if inside else _Budget()
        self._depth: int = inside.archive._depth + 1 if inside else 1
        if self._depth > limits.ARCHIVE_DEPTH:
            raise self._refusal(f"zips lie in one another more than {limits.ARCHIVE_DEPTH} deep, the limit")
        if inside and inside.size > limits.FILE_BYTES:
            raise self._refusal(f"{inside.size >> 20} MiB is over the limit of {limits.FILE_BYTES >> 20} MiB")
        self._data = inside.read() if inside else None
        self.entries: list[Entry] = []
        self._top: Folder = {}
        with self._stream() as stream:
            infos = zipfile.ZipFile(_Guarded(stream, self)).infolist()
        slashed = any("/" in info.orig_filename for info in infos)
        for info in infos:
            self._check(info)
            self._add(info, _spellings(info, slashed))

    def find(self, parts: Sequence[str]) -> "Folder | Entry | None":
        """Nothing is found above the archive's top."""
        trail: list[Folder | Entry] = [self._top]
        for part in parts:
            if part == "..":
                trail.pop()
            elif (found := as_folder(trail[-1]).get(part)) is not None:
                trail.append(found)
            else:
                return None
            if not trail:
                return None
        return trail[-1]

    def unpack(self, entry: Entry, count: int) -> bytes:
        """The first `count` bytes. No more is ever made, whatever the packed data would give."""
        info, result = entry.info, io.BytesIO()
        if info.compress_type not in (_STORED, _DEFLATED, _BZIP2, _LZMA):
            raise self._refusal(
                f"{entry.path} is packed by method {info.compress_type}, which is not supported; "
                "unpack the zip, and open the model"
            )
        with self._stream(f"{entry.path}: ") as stream:
            stream.seek(info.header_offset)
            mark, name_bytes, extra_bytes = struct.unpack("<4s22xHH", stream.read(30))
            if mark != b"PK\3\4":
                raise ValueError("its header is missing")
            stream.seek(name_bytes + extra_bytes, os.SEEK_CUR)
            end = stream.tell() + info.compress_size
            decompressor = _decompressor(info, stream)
            while result.tell() < count:
                piece = stream.read(max(0, min(_PIECE >> 4, end - stream.tell())))
                if not piece:
                    raise ValueError("it ends early")
                room = count - result.tell()
                result.write(decompressor.decompress(piece, room) if decompressor else piece[:room])
            data = result.getvalue()
            if count == entry.size and zlib.crc32(data) != info.CRC:
                raise ValueError("its checksum is wrong")
        return data

    def _refusal(self, cause: str) -> FatalInputError:
        return FatalInputError(f"{self.path}: {cause}")

    @contextmanager
    def _stream(self, where: str = "") -> Iterator[BinaryIO]:
        try:
            with self.path.open("rb") if self._data is None else io.BytesIO(self._data) as stream:
                yield stream
        except FatalInputError:
            raise
        except PermissionError as error:
            raise self._refusal(str(error.strerror)) from None
        except MemoryError:
            raise self._refusal(f"{where}not enough memory to unpack it") from None
        except Exception as error:
            # lzma is imported only for the rare zip that uses it.
            if not isinstance(error, (*_FAULTS, OverflowError)) and type(error).__name__ != "LZMAError":
                raise
            cause = str(error).replace("File is not a zip file", "its list of files is missing")[:200]
            raise self._refusal(f"the zip is truncated or damaged ({where}{cause})") from None

    def count_entries(self, count: int, *, spend: bool = True) -> None:
        if self._budget.entries + count > limits.ARCHIVE_ENTRIES:
            raise self._refusal(f"holds over {limits.ARCHIVE_ENTRIES:,} files and folders, the limit")
        self._budget.entries += count * spend

    def _check(self, info: zipfile.ZipInfo) -> None:
        if info.flag_bits & _ENCRYPTED or info.compress_type == _AES:
            raise self._refusal("the zip is encrypted; unpack it with its password, and open the model")
        self._budget.unpacked += info.file_size
        if self._budget.unpacked > limits.ARCHIVE_BYTES:
            raise self._refusal(f"unpacked, it is over the limit of {limits.ARCHIVE_BYTES >> 20:,} MiB")
        if info.file_size > max(limits.DENSE_ENTRY_BYTES, _DENSE_RATIO * info.compress_size):
            raise self._refusal(
                f"{info.filename[:200]} unpacks from {info.compress_size:,} bytes to {info.file_size >> 20} "
                f"MiB, over the limit of {limits.DENSE_ENTRY_BYTES >> 20} MiB for a file packed so tightly"
            )

    def _add(self, info: zipfile.ZipInfo, names: list[str]) -> None:
        """Files the entry under each reading of its name. Readings of one folder's name share the folder."""
        readings = [[part for part in re.split(r"[/\\]", name) if part not in ("", ".")] for name in names]
        parts = readings[0]
        if not parts or names[0].endswith(("/", "\\")) or len(names[0]) > _LONGEST_NAME or _is_junk(parts):
            return
        entry = Entry(self, Path(*parts), info)
        readings = [each for each in readings if len(each) == len(parts)]
        folder = self._top
        for depth, part in enumerate(parts):
            child = folder.get(part)
            if child is None:
                self.count_entries(1)
                child = folder[part] = {} if depth < len(parts) - 1 else entry
            for each in readings:
                folder.setdefault(each[depth], child)
            if isinstance(child, Entry):
                break
            folder = child
        if child is entry:
            self.entries.append(entry)


def as_folder(node: Folder | Entry | None) -> Folder:
    if isinstance(node, Entry):
        return node.as_archive()._top if node.path.suffix.lower() == ".zip" else {}
    return node or {}


class _Guarded:
    """`zipfile` reads the whole list of files at once, and parses it with no limit: this sets one."""

    def __init__(self, stream: BinaryIO, archive: Archive) -> None:
        self._stream, self._archive = stream, archive
        self.seek, self.tell = stream.seek, stream.tell

    def read(self, count: int = -1) -> bytes:
        if count > _DIRECTORY_BYTES:
            self._archive.count_entries(limits.ARCHIVE_ENTRIES + 1)
        data = self._stream.read(count)
        self._archive.count_entries(data.count(b"PK\1\2"), spend=False)
        return data


def _is_junk(parts: list[str]) -> bool:
    """What macOS adds, and names that climb out of the archive."""
    return "__MACOSX" in parts or parts[-1].startswith("._") or ".." in parts or "\0" in "".join(parts)


def _spellings(info: zipfile.ZipInfo, slashed: bool) -> list[str]:
    """What a name may mean, the likeliest first: an older zip does not say which code page it uses."""
    if info.flag_bits & _UTF8 or info.orig_filename.isascii():
        return [info.orig_filename]
    raw, extra = info.orig_filename.encode("cp437"), info.extra
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and extra[5:9] == struct.pack("<I", zlib.crc32(raw)):
            return [extra[9 : 4 + length].decode(errors="replace")]
        extra = extra[4 + length :]
    try:
        return [raw.decode()]
    except UnicodeDecodeError:
        names = [raw.decode(page, errors="replace") for page in ("cp437", "cp866", "cp852", *CODE_PAGES)]
    # In Japanese and Chinese pages, a character's second byte may be that of a backslash.
    if slashed:
        names.sort(key=lambda name: name.count("\\"))
    return list(dict.fromkeys(names))


def _decompressor(info: zipfile.ZipInfo, stream: BinaryIO) -> Any:
    """Not `zipfile`'s own, which puts no bound on what a piece of bzip2 or LZMA unpacks to."""
    if info.compress_type == _DEFLATED:
        return zlib.decompressobj(-zlib.MAX_WBITS)
    if info.compress_type == _BZIP2:
        import bz2

        return bz2.BZ2Decompressor()
    if info.compress_type == _LZMA:
        import lzma

        bits, window = struct.unpack("<4xBI", stream.read(9))
        options = {"lc": bits % 9, "lp": bits // 9 % 5, "pb": bits // 45}
        options |= {"id": lzma.FILTER_LZMA1, "dict_size": max(4096, min(window, info.file_size))}
        return lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[options])
    return None


@lru_cache(maxsize=2)
def _indexed(path: Path, _stamp: tuple[int, ...]) -> Archive:
    return Archive(path)


def open_archive(path: Path) -> Archive:
    """Of a zip on disk. Its index is kept until the file changes."""
    status = path.stat()
    return _indexed(path, (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino))


def forget_archives() -> None:
    """A zip inside a zip is held in memory, which is wanted only while a model loads."""
    _indexed.cache_clear()
