"""A lesson's words as HTML: keys, names and formulas."""

import re
from collections.abc import Iterator

from viewer.diagrams.formulas import _DEEPEST, _TOKEN
from viewer.output.pages import Markup, escaped, fill
from viewer.tour.marks import Kind, stretches

_POINTING = re.compile(r"\b(drag|click|scroll|hover|point at|move the pointer)(g?ing)?\b", re.IGNORECASE)
_STRETCHES = {
    "plain": "$inner",
    "key": "<kbd>$inner</kbd>",
    "code": "<code>$inner</code>",
    "formula": '<span class="formula">$inner</span>',
}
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


def _stretch(text: str, kind: Kind) -> Markup:
    return fill(_STRETCHES[kind], inner=_formula(iter(_TOKEN.findall(text))) if kind == "formula" else text)


def prose(text: str) -> Markup:
    return escaped([_stretch(*each) for each in stretches(text)])


def needs_window(exercise: str) -> bool:
    """Whether it asks for a key or the pointer, which do nothing to a picture."""
    return any(kind == "key" for _, kind in stretches(exercise)) or bool(_POINTING.search(exercise))
