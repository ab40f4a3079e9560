"""Quoting that both of Windows's shells read, since either may receive a copied command."""

import re

# PowerShell passes on what follows this as it stands. cmd.exe passes on the word too, and we drop it.
STOP_PARSING = "--%"
_PLAIN = re.compile(r"[\w./\\:=-]+")
# Where PowerShell's reading of double quotes differs from cmd.exe's. It takes curly ones as quotes too.
_DIFFERS = re.compile(r'[$`%"\u201c-\u201e]|\\\Z|\A\Z')


def join_for_windows(words: list[str]) -> str:
    lead = [STOP_PARSING] if any(not _PLAIN.fullmatch(w) and _DIFFERS.search(w) for w in words) else []
    return " ".join([*lead, *map(_quote, words)])


def _quote(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    # %NAME% is expanded even between quotes. With each % left outside, the name holds quotes and is unset.
    return re.sub(r"[^%]+", lambda piece: _in_quotes(piece[0]), word) or '""'


def _in_quotes(text: str) -> str:
    """As the C runtime reads it back. A doubled quote, unlike an escaped one, keeps cmd.exe in step."""
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
