"""Literals, and the operators that can be worked out before a shader runs."""

import operator
import re
from collections.abc import Callable

# From the loosest.
_LEVELS = ("||", "^^", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
PRECEDENCE = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_BINARY: dict[str, Callable[[int, int], int]] = {
    "||": lambda a, b: bool(a or b),
    "^^": lambda a, b: bool(a) != bool(b),
    "&&": lambda a, b: bool(a and b),
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "<<": lambda a, b: a << (b & 31),
    ">>": lambda a, b: a >> (b & 31),
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: int(a / b) if b else 0,
    "%": lambda a, b: a - b * int(a / b) if b else 0,
}
UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg,
    "+": operator.pos,
    "!": operator.not_,
    "~": operator.invert,
}


def combine(sign: str, a: int, b: int) -> int:
    """In 32 signed bits."""
    return (_BINARY[sign](a, b) + 2**31) % 2**32 - 2**31


def literal_type(text: str) -> str | None:
    if text in ("true", "false"):
        return "bool"
    if re.fullmatch(r"(0[xX][0-9a-fA-F]+|\d+)[uU]?", text):
        return "uint" if text[-1] in "uU" else "int"
    return "float" if re.match(r"\.?\d", text) else None


def whole_value(text: str) -> int:
    digits = text.rstrip("uU").lower()
    base = 16 if digits.startswith("0x") else 8 if re.fullmatch("0[0-7]+", digits) else 10
    return combine("+", int(digits, base), 0)
