"""A lesson's words as HTML: keys, names and formulas."""

import re
from collections.abc import Iterator

from viewer.diagrams.formulas import _DEEPEST, _TOKEN
from viewer.output.pages import Markup, escaped, fill

_MARKED = re.compile(r"`([^`]+)`|\$([^$\s](?:[^$]*[^$\s])?)\$")
_KEY = re.compile(
    r"((Shift|Ctrl|Alt)\+)*([A-Z0-9\[\]?=+,.-]|F\d\d?|Space|Tab|Esc|Enter|Home|End|Up|Down|Left|Right|Page(Up|Down))"
)
_POINTING = re.compile(r"\b(drag|click|scroll|hover|point at|move the pointer)(g?ing)?\b", re.IGNORECASE)
_GROUPS = {"_{": "<sub>$inner</sub>", "^{": "<sup>$inner</sup>", "{": "$inner"}
_FRACTION = (
    '<span class="fraction"><span>$top</span><span class="unseen"> over </span><span>$bottom</span></span>'
)


def _formula(tokens: Iterator[str], depth: int = 0) -> Markup:
    parts: list[str] = []
    for token in tokens:
        if token == "}" and depth:
            break
        if not token.endswith("{") or depth == _DEEPEST:
            parts.append(token)
            continue
        inner = _formula(tokens, depth + 1)
        if token == "\\frac{":
            bottom = _formula(tokens, depth + 1) if next(tokens, "") == "{" else ""
            parts.append(fill(_FRACTION, top=inner, bottom=bottom))
        else:
            template = _GROUPS.get(token, '<span class="series-$series">$inner</span>')
            parts.append(fill(template, inner=inner, series=token[1:2]))
    return escaped(parts)


def prose(text: str) -> Markup:
    parts, end = [], 0
    for match in _MARKED.finditer(text):
        name, formula = match.groups()
        if name:
            marked = fill("<$tag>$name</$tag>", tag="kbd" if _KEY.fullmatch(name) else "code", name=name)
        else:
            marked = fill(
                '<span class="formula">$inner</span>', inner=_formula(iter(_TOKEN.findall(formula)))
            )
        parts += [text[end : match.start()], marked]
        end = match.end()
    return escaped([*parts, text[end:]])


def needs_window(exercise: str) -> bool:
    """Whether it asks for a key or the pointer, which do nothing to a picture."""
    names_key = any(_KEY.fullmatch(name) for name, _ in _MARKED.findall(exercise))
    return names_key or bool(_POINTING.search(exercise))
