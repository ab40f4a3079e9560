"""The one place where users' files are opened and their text is decoded."""

import codecs
import stat
from pathlib import Path

from viewer import limits
from viewer.errors import InputError


def check_file(path: Path, limit: int = limits.FILE_BYTES) -> int:
    """The size of a regular, non-empty file. Devices and pipes are refused: reading one may never end."""
    try:
        status = path.stat()
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or pipe"
        raise InputError(f"{path}: is {kind}, not a regular file")
    if status.st_size > limit:
        raise InputError(f"{path}: {status.st_size >> 20} MiB is over the limit of {limit >> 20} MiB")
    if status.st_size == 0:
        raise InputError(f"{path}: the file is empty")
    return status.st_size


def read_bytes(path: Path, limit: int = limits.FILE_BYTES, *, first: int | None = None) -> bytes:
    size = check_file(path, limit)
    try:
        with path.open("rb") as file:
            return file.read(size if first is None else first)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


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
