"""GLSL as tokens that carry their comments and their place."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from viewer.errors import InputError
from viewer.glsl.includes import Line, read_glsl

_GAP = r"(?:\s|\\\n|//[^\n]*|/\*.*?\*/)*+"
_WORD = r"\w*[A-Za-z_]\w*|<<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|\S"
_NUMBER = r"0[xX][0-9a-fA-F]+[uU]?|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?[uUfF]?"
_TRAIL = r"(?:[ \t]*(?://[^\n]*|/\*(?:(?!\*/)[^\n])*\*/(?=[ \t]*\n)))?"
_TOKEN = re.compile(rf"({_GAP})({_NUMBER}|{_WORD})({_TRAIL})", re.DOTALL)
_TAG = re.compile(r"^[ \t]*//[ \t]*@.*\n", re.MULTILINE)


@dataclass(eq=False)
class Token:
    text: str
    lead: str  # the space and comments before it
    trail: str  # a comment that ends its line
    file: Path
    line: int
    starts_line: bool = False
    # Edits: what is wrapped round an expression goes before its first token, and after its last.
    before: str = ""
    after: str = ""
    is_dropped: bool = False

    @property
    def is_name(self) -> bool:
        return self.text.isidentifier()

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.file}:{self.line}: {cause}")


def plain(comment: str) -> str:
    """A control character may end a comment early, and a last backslash swallows the next line."""
    comment = "".join(letter if letter.isprintable() or letter in "\t\n" else " " for letter in comment)
    return re.sub(r"\\[\\ \t]*(?=\n|\Z)", "", comment)


def tokenize(text: str, file: Path) -> list[Token]:
    tokens, line, at = [], 1, 0
    while found := _TOKEN.match(text, at):
        lead, word, trail = found.groups()
        line += lead.count("\n")
        starts_line = at == 0 or "\n" in re.sub(r"\\\n|/\*.*?\*/", "", lead, flags=re.DOTALL)
        lead = _TAG.sub("", plain(lead))
        tokens.append(Token(word, "\n\n" + lead if at == 0 else lead, plain(trail), file, line, starts_line))
        at = found.end()
    return tokens


def comments_of(token: Token) -> str:
    return token.lead if token.lead.strip() else ""


def with_comments(lines: Iterable[Line]) -> list[Token]:
    """The tokens of `lines`, whose includes are resolved, read again for the comments that those lack."""
    lines = list(lines)
    kept = {(line.file, line.number) for line in lines}
    by_line: dict[tuple[Path, int], list[Token]] = defaultdict(list)
    for file in {line.file for line in lines}:
        carried = ""
        for token in tokenize(read_glsl(file), file):
            if (file, token.line) in kept:
                token.lead, carried = carried + token.lead, ""
                by_line[file, token.line].append(token)
            else:
                carried += comments_of(token)
    return [token for line in lines for token in by_line[line.file, line.number]]


def pieces(tokens: Iterable[Token]) -> Iterator[tuple[Token, str]]:
    """Each live token's text. Edits make new neighbours, which must not run together."""
    last, in_comment = " ", False
    for token in (token for token in tokens if not token.is_dropped):
        text = f"{token.lead}{token.before}{token.text}{token.after}{token.trail}"
        if in_comment and not text.startswith("\n"):
            text = f"\n    {text}"
        elif re.fullmatch(r"\w\w|\+\+|--", last + text[0]):
            text = f" {text}"
        last, in_comment = text[-1], token.trail.lstrip().startswith("//")
        yield token, text


def spell(tokens: Iterable[Token]) -> str:
    return "".join(text for _, text in pieces(tokens))
