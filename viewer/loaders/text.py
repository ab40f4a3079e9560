"""Lines and names, as the text formats share them. Text stays bytes: a file never names its code page."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.files import read_bytes, without_wide_encoding
from viewer.loaders.names import CODE_PAGES

CHUNK_BYTES = 1 << 19
LINE_BYTES = 1 << 24
_LINE_END = re.compile(rb"[^\\\s][ \t]*+(?:\r\n?|\n)")
# A comment that ends in a backslash, as a Windows folder does, is not continued.
_CONTINUED = re.compile(rb"^(?:[^#\n]*\\[ \t]*+\n)++[^\n]*", re.MULTILINE)
_JOINT = re.compile(rb"\\[ \t]*+\n")
_BLANKS = bytes.maketrans(b"\t\v\f", b"   ")


def fault(path: Path, line: int, cause: str) -> InputError:
    return InputError(f"{path}: line {line}: {cause}")


def quoted(word: bytes) -> str:
    return "'" + "".join(c if c.isprintable() else "?" for c in decode_name(word[:60])) + "'"


def not_a_number(word: bytes) -> str:
    if re.fullmatch(rb"[-+]?\d*,\d+(?:[eE][-+]?\d+)?", word):
        return f"{quoted(word)} has a decimal comma; export the file again with decimal points"
    return f"{quoted(word)} is not a number"


def without_comment(text: bytes) -> bytes:
    """A '#' inside a word is part of a name."""
    return re.split(rb"(?:^| )#", text, maxsplit=1)[0].strip()


def decode_name(name: bytes) -> str:
    for encoding in ("utf-8", "cp1252"):
        try:
            return name.decode(encoding)
        except UnicodeDecodeError:
            continue
    return name.decode("latin-1")


def file_spellings(name: bytes) -> list[str]:
    """What a file's name may mean, the likeliest first; the disk settles which is right."""
    spellings = []
    # Names such as "Map #3.png" are common, so a trailing comment or an escaped space comes second.
    for text in dict.fromkeys((name, without_comment(name), name.replace(b"\\ ", b" "))):
        try:
            spellings.append(text.decode())
        except UnicodeDecodeError:
            spellings += [text.decode(page, errors="replace") for page in CODE_PAGES]
            spellings.append(text.decode(errors="surrogateescape"))
    return list(dict.fromkeys(spellings))


def read_text(path: Path) -> bytes:
    return without_wide_encoding(read_bytes(path))


def chunks(path: Path, data: bytes, start: int = 0, line: int = 1) -> Iterator[tuple[bytes, int, float]]:
    """Runs of whole, tidied lines, each with its first line's number and the fraction of the file read.

    Every line ends in a line feed, except a last one that the file itself leaves open.
    """
    while start < len(data):
        reach = start + CHUNK_BYTES + LINE_BYTES
        boundary = _LINE_END.search(data, start + CHUNK_BYTES, reach)
        end = boundary.end() if boundary else min(reach, len(data))
        chunk = data[start:end]
        if end == len(data):
            chunk = chunk.removesuffix(b"\x1a").removesuffix(b"\0")  # DOS's and C's end marks
        chunk = _tidy(path, chunk, line)
        if not boundary and end < len(data):
            raise fault(path, line + chunk.rstrip().count(b"\n"), f"is over {LINE_BYTES >> 20} MiB long")
        yield chunk, line, end / len(data)
        start, line = end, line + int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))


def _tidy(path: Path, chunk: bytes, line: int) -> bytes:
    """Plain spaces and line feeds, no indents and no continued lines; every line keeps its number."""
    if b"\r" in chunk:
        chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    codes = np.frombuffer(chunk, np.uint8)
    unusual = codes[(codes < ord(" ")) & (codes != ord("\n"))].tobytes()
    if binary := unusual.translate(None, b"\t\v\f"):
        line += chunk.count(b"\n", 0, chunk.index(binary[:1]))
        raise fault(path, line, "holds binary data; the file is damaged, or is not text")
    if unusual:
        chunk = chunk.translate(_BLANKS)
    if not chunk.isascii():
        # Marks left by joining files, and no-break spaces pasted from web pages.
        chunk = chunk.replace(b"\n" + codecs.BOM_UTF8, b"\n").removeprefix(codecs.BOM_UTF8)
        chunk = chunk.replace("\N{NO-BREAK SPACE}".encode(), b" ")
    if b"\\" in chunk:
        chunk = _CONTINUED.sub(lambda m: _JOINT.sub(b" ", m[0]) + b"\n" * m[0].count(b"\n"), chunk)
    return re.sub(rb"\n +", b"\n", chunk).lstrip(b" ")
