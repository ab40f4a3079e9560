"""The one place where users' files are opened and their text is decoded."""

import codecs
import os
import stat
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from viewer import limits
from viewer.errors import InputError

if TYPE_CHECKING:
    from viewer.loaders.archives import Entry, Folder

_ZIP_MARKS = (b"PK\3\4", b"PK\5\6", b"PK00PK")
_LFS_MARKS = (b"version https://git-lfs.github.com/spec/", b"version https://hawser.github.com/spec/")
_LFS_BYTES = 1024  # a pointer is always shorter


def is_archive(path: Path) -> bool:
    """Whether this is a zip, on disk or in another."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on long names and closed folders)
        return path.suffix.lower() == ".zip" and is_file(path)
    try:
        with path.open("rb") as file:
            return file.read(6).startswith(_ZIP_MARKS)
    except OSError:
        return False


def archive_of(path: Path) -> Path | None:
    """The zip on disk that the path leads through, if any."""
    for parent in path.parents:
        # Windows would take `a.zip/..` for the folder that holds the zip.
        if os.path.exists(parent) and parent.name != "..":  # noqa: PTH110
            return parent if os.path.isfile(parent) and is_archive(parent) else None  # noqa: PTH113
    return None


def _archived(path: Path, archive: Path) -> "Folder | Entry | None":
    from viewer.loaders.archives import open_archive

    return open_archive(archive).find(path.parts[len(archive.parts) :])


def _entry(path: Path) -> "Entry | None":
    archive = archive_of(path)
    found = _archived(path, archive) if archive else None
    return None if isinstance(found, dict) else found


def is_file(path: Path) -> bool:
    return _entry(path) is not None if archive_of(path) else os.path.isfile(path)  # noqa: PTH113


def list_folder(folder: Path) -> list[str]:
    """The names in a folder or a zip; none, for anything else."""
    if archive := archive_of(folder / "any"):
        from viewer.loaders.archives import as_folder

        return list(as_folder(_archived(folder, archive)))
    try:
        return [path.name for path in folder.iterdir()]
    except (OSError, ValueError):
        return []


def archived_files(path: Path, *, nested: bool = False) -> dict[Path, int]:
    """Every file of a zip, with its size. `nested` adds those of the zips inside it."""
    from viewer.loaders.archives import open_archive

    inner = _entry(path)
    files: dict[Path, int] = {}
    for entry in (inner.as_archive() if inner else open_archive(path)).entries:
        files[path / entry.path] = entry.size
        if nested and entry.path.suffix.lower() == ".zip":
            files |= archived_files(path / entry.path, nested=True)
    return files


def release_archives() -> None:
    if archives := sys.modules.get("viewer.loaders.archives"):
        archives.forget_archives()


def _size_on_disk(path: Path) -> int:
    """Devices and pipes are refused: reading one may never end."""
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or pipe"
        raise InputError(f"{path}: is {kind}, not a regular file")
    return status.st_size


def check_file(path: Path, limit: int = limits.FILE_BYTES) -> int:
    """The size of a regular file that is neither empty nor a stand-in for the real one."""
    entry = _entry(path)
    size = entry.size if entry else _size_on_disk(path)
    if size > limit:
        raise InputError(f"{path}: {size >> 20} MiB is over the limit of {limit >> 20} MiB")
    if size == 0:
        raise InputError(f"{path}: the file is empty")
    if size < _LFS_BYTES and without_wide_encoding(_read(path, size)).startswith(_LFS_MARKS):
        where = "a clone of its repository" if entry else "its repository"
        raise InputError(f"{path}: is a Git LFS pointer, not the file itself; run `git lfs pull` in {where}")
    return size


def _read(path: Path, count: int) -> bytes:
    if entry := _entry(path):
        return entry.read(count)
    try:
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def read_bytes(path: Path, limit: int = limits.FILE_BYTES, *, first: int | None = None) -> bytes:
    size = check_file(path, limit)
    return _read(path, size if first is None else first)


def without_wide_encoding(data: bytes) -> bytes:
    """UTF-16 and UTF-32 as UTF-8, with no byte-order mark; anything else unchanged."""
    marks = (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    )
    encoding = next((name for mark, name in marks if data.startswith(mark)), None)
    if encoding is None and len(data) >= 4:
        zeros = tuple(byte == 0 for byte in data[:4])
        encoding = {(False, True, False, True): "utf-16-le", (True, False, True, False): "utf-16-be"}.get(
            (zeros[0], zeros[1], zeros[2], zeros[3])
        )
    if encoding:
        data = data.decode(encoding, errors="replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def decode_text(data: bytes) -> str:
    """Text in any Unicode form, or else Windows-1252, with every line end as a line feed."""
    data = without_wide_encoding(data)
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
