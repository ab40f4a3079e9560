"""The preprocessor. No macro is left, since one would reach into the shader that the file is pasted in."""

from collections import Counter, deque
from dataclasses import dataclass, replace
from itertools import pairwise

from viewer.output.exporting.source.constants import PRECEDENCE, UNARY, combine, literal_type, whole_value
from viewer.output.exporting.source.tokens import Token, comments_of, tokenize

# A token, with the macros that it came from and may not start again.
_Pending = tuple[Token, frozenset[str]]


@dataclass
class _Macro:
    parameters: list[str] | None
    body: list[Token]
    is_constant: bool = False  # declared as a `const`, so that it keeps its name


def _arguments(name: Token, queue: deque[_Pending]) -> list[list[_Pending]]:
    queue.popleft()
    arguments: list[list[_Pending]] = [[]]
    depth = 0
    while queue:
        each = queue.popleft()
        depth += {"(": 1, ")": -1}.get(each[0].text, 0)
        if depth < 0:
            return arguments
        if depth == 0 and each[0].text == ",":
            arguments.append([])
        else:
            arguments[-1].append(each)
    raise name.fault(f"the call of the macro {name.text} is not closed")


def _evaluate(words: deque[str], loosest: int = 0) -> int:
    word = words.popleft()
    if word == "(":
        value = _evaluate(words)
        words.popleft()
    elif word in UNARY:
        value = UNARY[word](_evaluate(words, len(PRECEDENCE)))
    else:
        value = whole_value(word) if literal_type(word) in ("int", "uint") else 0
    while words and PRECEDENCE.get(words[0], -1) >= loosest:
        sign = words.popleft()
        value = combine(sign, value, _evaluate(words, PRECEDENCE[sign] + 1))
    return value


class _Preprocessor:
    def __init__(self, tokens: list[Token]) -> None:
        self._macros: dict[str, _Macro] = {}
        self._changes = Counter(b.text for a, b in pairwise(tokens) if a.text in ("define", "undef"))
        self._branches: list[tuple[bool, bool]] = []  # is this one taken; has any been
        self._waiting: list[Token] = []
        self.output: list[Token] = []

    @property
    def _is_active(self) -> bool:
        return all(taken for taken, _ in self._branches)

    def _expand(self, pending: list[_Pending], keeps_names: bool) -> list[_Pending]:
        queue, done = deque(pending), []
        while queue:
            token, hidden = queue.popleft()
            macro = None if token.text in hidden else self._macros.get(token.text)
            is_called = bool(queue) and queue[0][0].text == "("
            if (
                not macro
                or (macro.is_constant and keeps_names)
                or not (macro.parameters is None or is_called)
            ):
                done.append((token, hidden))
                continue
            given = {}
            if macro.parameters is not None:
                given = dict(zip(macro.parameters, _arguments(token, queue), strict=False))
            made = self._substitute(macro, given, hidden | {token.text}, keeps_names)
            for index, (each, inner) in reversed(list(enumerate(made))):
                lead = token.lead if index == 0 else " " * bool(each.lead)
                trail = token.trail if index == len(made) - 1 else ""
                moved = replace(each, lead=lead, trail=trail, file=token.file, line=token.line)
                queue.appendleft((moved, inner))
        return done

    def _substitute(
        self, macro: _Macro, given: dict[str, list[_Pending]], hidden: frozenset[str], keeps_names: bool
    ) -> list[_Pending]:
        made: list[_Pending] = []
        words = ["", *(token.text for token in macro.body), ""]
        for before, token, after in zip(words, macro.body, words[2:], strict=False):
            if token.text == "##":
                continue
            part = given.get(token.text, [(token, hidden)])
            if token.text in given and "##" not in (before, after):
                part = self._expand(part, keeps_names and "##" not in words)
            part = [(each, inner | hidden) for each, inner in part]
            if part and before == "##" and made:
                left = made.pop()[0]
                part[0] = (replace(left, text=left.text + part[0][0].text), hidden)
            elif part:
                part[0] = (replace(part[0][0], lead=token.lead), part[0][1])
            made += part
        return made

    def _holds(self, name: str, words: list[Token]) -> bool:
        if name in ("ifdef", "ifndef"):
            return (words[0].text in self._macros) == (name == "ifdef")
        queue, plain = deque(words), []
        while queue:
            token = queue.popleft()
            if token.text == "defined":
                asked = [queue.popleft() for _ in range(3)][1] if queue[0].text == "(" else queue.popleft()
                token = replace(token, text=str(int(asked.text in self._macros)))
            plain.append((token, frozenset[str]()))
        return bool(_evaluate(deque(token.text for token, _ in self._expand(plain, keeps_names=False))))

    def _define(self, start: Token, name: Token, body: list[Token]) -> None:
        if body and body[0].text == "(" and not body[0].lead:
            end = [token.text for token in body].index(")")
            self._macros[name.text] = _Macro([token.text for token in body[1:end:2]], body[end + 1 :])
            return
        core = [token.text for token in body if token.text not in ("(", ")", "-")]
        kind = literal_type(core[0]) if len(core) == 1 else None
        depth = sum({"{": 1, "}": -1}.get(token.text, 0) for token in self.output)
        is_between = depth == 0 and (not self.output or self.output[-1].text in (";", "}"))
        is_constant = bool(kind) and is_between and self._changes[name.text] == 1 and "__" not in name.text
        self._macros[name.text] = _Macro(None, body, is_constant)
        if is_constant:
            made = tokenize(f"const {kind} {name.text} = {''.join(t.text for t in body)};", start.file)
            made[0].lead, made[-1].trail = start.lead, body[-1].trail
            self.output += [replace(token, line=start.line) for token in made]

    def _directive(self, start: Token, name: str, words: list[Token]) -> None:
        if name in ("if", "ifdef", "ifndef"):
            taken = self._is_active and self._holds(name, words)
            self._branches.append((taken, taken))
        elif name in ("elif", "else"):
            _, was_taken = self._branches.pop()
            taken = self._is_active and not was_taken and (name == "else" or self._holds(name, words))
            self._branches.append((taken, taken or was_taken))
        elif name == "endif":
            self._branches.pop()
        elif not self._is_active or name in ("pragma", "line"):
            return
        elif name == "define":
            self._define(start, words[0], words[1:])
        elif name == "undef":
            self._macros.pop(words[0].text, None)
        else:
            raise start.fault(f"#{name} cannot be exported: a filter must be plain GLSL 3.30")

    def flush(self) -> None:
        pending = [(token, frozenset[str]()) for token in self._waiting]
        self.output += [token for token, _ in self._expand(pending, keeps_names=True)]
        self._waiting = []

    def take(self, line: list[Token]) -> None:
        if line[0].text != "#":
            self._waiting += line if self._is_active else []
        elif len(line) > 1:
            self.flush()
            try:
                self._directive(line[0], line[1].text, line[2:])
            except (IndexError, ValueError):
                raise line[0].fault(f"this #{line[1].text} is incomplete, or out of place") from None


def preprocess(tokens: list[Token]) -> list[Token]:
    lines: list[list[Token]] = []
    for token in tokens:
        if token.starts_line:
            lines.append([])
        lines[-1].append(token)
    state, carried = _Preprocessor(tokens), ""
    for line in lines:
        line[0].lead, carried = carried + line[0].lead, ""
        if [token.text for token in line[:2]] in (["#", "if"], ["#", "ifdef"], ["#", "ifndef"]):
            carried = comments_of(line[0]).rstrip()
        state.take(line)
    state.flush()
    return state.output
