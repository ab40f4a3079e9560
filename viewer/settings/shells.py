"""Quoting that both of Windows's shells read, since either may receive a copied command.

cmd.exe and PowerShell agree on double quotes, but share no way to escape what each expands between them.
PowerShell's `--%` is none: from 7.3 on it splits quoted words. So those characters get an escape of our own.
"""

import re

_ESCAPED = "--escaped"
_PLAIN = re.compile(r"[\w./\\:=-]+")
# PowerShell takes curly quotes as quotes too, and before 7.3 drops an empty word.
_AWKWARD = r'[$`%"\u201c-\u201e\0-\x1f]|\\\Z|\A\Z'


def join_for_windows(words: list[str]) -> str:
    if any(re.search(_AWKWARD, word) and not _PLAIN.fullmatch(word) for word in words):
        words = [_ESCAPED, *(re.sub(_AWKWARD + r"|\{", _escape, word) for word in words)]
    return " ".join(word if _PLAIN.fullmatch(word) else f'"{word}"' for word in words)


def unescaped(words: list[str]) -> list[str]:
    """The words that `join_for_windows` was given, from those that the shell passed on."""
    if words[:1] != [_ESCAPED]:
        return words
    return [re.sub(r"\{([0-9a-f]{0,4})\}", _unescape, word) for word in words[1:]]


def _escape(match: re.Match[str]) -> str:
    return f"{{{ord(match[0]):x}}}" if match[0] else "{}"


def _unescape(match: re.Match[str]) -> str:
    # No real argument can hold a null or half a character, and nothing downstream expects one.
    code = int(match[1] or "0", 16)
    return chr(code) if code and not 0xD800 <= code < 0xE000 else ""
