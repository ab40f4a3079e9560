"""Typing expressions, so as to spell out conversions and drop the branches that constants rule out."""

from dataclasses import dataclass, replace

from viewer.output.exporting.source import types
from viewer.output.exporting.source.constants import PRECEDENCE, UNARY, combine, literal_type, whole_value
from viewer.output.exporting.source.program import Program, Symbol, WideChoice
from viewer.output.exporting.source.tokens import Token

_ASSIGNMENTS = ("=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^=")
_COMPARISONS = ("==", "!=", "<", ">", "<=", ">=")


@dataclass(frozen=True)
class Value:
    type: str
    start: int
    end: int  # one past its last token
    known: int | None = None
    variable: Symbol | None = None  # that it is, or is a part of
    length: int | None = None  # of an array that is being constructed


class Expressions:
    """`Texture` is read as `sampler`, a struct of samplers being no value that a function can make.

    Its member `x` is then the global `export_x` if there is one, and otherwise the sampler itself.
    """

    def __init__(self, tokens: list[Token], sampler: str) -> None:
        self.tokens, self.at, self.sampler = tokens, 0, sampler
        self.program = Program()
        self.scopes: list[dict[str, Symbol]] = [{"gl_FragCoord": Symbol("gl_FragCoord", "vec4", False)}]
        self.functions: dict[str, list[Symbol]] = {}
        self.structs: dict[str, dict[str, str]] = {}
        self.writes: list[Symbol | None] = []

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].text if self.at + ahead < len(self.tokens) else ""

    def take(self, expected: str | None = None) -> Token:
        if self.at == len(self.tokens):
            raise self.tokens[-1].fault("the file ends too soon")
        token = self.tokens[self.at]
        if expected and token.text != expected:
            raise token.fault(f"expected '{expected}' before '{token.text}'")
        self.at += 1
        return token

    def accept(self, *words: str) -> Token | None:
        return self.take() if self.peek() in words else None

    def find(self, name: str) -> Symbol | None:
        return next((scope[name] for scope in reversed(self.scopes) if name in scope), None)

    def live(self, start: int, end: int) -> list[Token]:
        return [token for token in self.tokens[start:end] if not token.is_dropped]

    def keep_only(self, start: int, kept: range) -> None:
        """Drops all else from `start` to here; what is left takes its place on the line."""
        lead = self.live(start, self.at)[0].lead
        for index in range(start, self.at):
            self.tokens[index].is_dropped |= index not in kept
        for token in self.live(start, self.at)[:1]:
            token.lead = lead

    def convert(self, value: Value, wanted: str) -> Value:
        """GLSL ES turns no integer into a float unasked."""
        made = types.as_float(value.type)
        if made == value.type or types.SHAPES.get(wanted, ("",))[0] != "float":
            return value
        tokens = self.live(value.start, value.end)
        first, last = tokens[0], tokens[-1]
        is_digits = last.text.isdigit() and str(whole_value(last.text)) == last.text
        if is_digits and [token.text for token in tokens[:-1]] in ([], ["-"]):
            last.text += ".0"
        else:
            first.before, last.after = f"{made}({first.before}", f"{last.after})"
        return replace(value, type=made, known=None)

    def is_type(self) -> bool:
        symbol = self.find(self.peek())
        return symbol.members is not None if symbol else self.peek() in (*types.SPELLINGS, "Texture")

    def type_name(self) -> str:
        if not self.is_type():
            token = self.take()
            raise token.fault(f"'{token.text}' is not a type that can be exported")
        token = self.take()
        if symbol := self.find(token.text):
            self.program.meanings[token] = symbol
            return self.dimensions(symbol.type)
        if token.text == "Texture":
            token.text = self.sampler
        return self.dimensions(types.SPELLINGS[token.text])

    def dimensions(self, kind: str) -> str:
        while self.accept("["):
            if self.peek() != "]":
                self.expression()
            self.take("]")
            kind += "[]"
        return kind

    def expression(self) -> Value:
        value = self.assignment()
        while self.accept(","):
            value = Value(self.assignment().type, value.start, self.at)
        return value

    def assignment(self) -> Value:
        left = self._binary(0)
        if self.accept(*_ASSIGNMENTS):
            self.convert(self.assignment(), left.type)
            self.writes.append(left.variable)
            return Value(left.type, left.start, self.at)
        if not (mark := self.accept("?")):
            return left
        writes = len(self.writes)
        yes, colon, no = self.expression(), self.take(":"), self.assignment()
        yes, no = self.convert(yes, no.type), self.convert(no, yes.type)
        if left.known is not None:
            chosen = yes if left.known else no
            self.keep_only(left.start, range(chosen.start, chosen.end))
            return replace(chosen, start=left.start, end=self.at)
        if yes.type not in types.SHAPES:
            first, *_, last = self.live(left.start, self.at)
            choice = WideChoice(yes.type, first, (mark, colon), last, len(self.writes) > writes)
            self.program.wide_choices.append(choice)
        return Value(yes.type, left.start, self.at)

    def _binary(self, loosest: int) -> Value:
        left = self._unary()
        while PRECEDENCE.get(self.peek(), -1) >= loosest:
            sign = self.take()
            right = self._binary(PRECEDENCE[sign.text] + 1)
            left, right = self.convert(left, right.type), self.convert(right, left.type)
            if sign.text in (*_COMPARISONS, "&&", "||", "^^"):
                kind = "bool"
            elif left.type in types.SHAPES and right.type in types.SHAPES:
                kind = types.arithmetic(sign.text, left.type, right.type)
            else:
                raise sign.fault(f"'{sign.text}' does not take {left.type} and {right.type}")
            known = None
            if left.known is not None and right.known is not None:
                known = combine(sign.text, left.known, right.known)
            elif (sign.text, left.known) in (("&&", 0), ("||", 1)):
                known = left.known
            left = Value(kind, left.start, self.at, known)
        return left

    def _unary(self) -> Value:
        start = self.at
        if sign := self.accept(*UNARY, "++", "--"):
            inner = self._unary()
            known = None if inner.known is None or sign.text not in UNARY else UNARY[sign.text](inner.known)
            self.writes += [] if sign.text in UNARY else [inner.variable]
            return replace(inner, start=start, known=known)
        value = self._primary()
        while sign := self.accept("[", ".", "++", "--"):
            kind = value.type
            if sign.text == "[":
                self.expression()
                self.take("]")
                if not (kind := types.element(kind) or ""):
                    raise sign.fault(f"a {value.type} has no elements")
            elif sign.text == ".":
                kind = self._member(value)
            else:
                self.writes.append(value.variable)
            value = Value(kind, start, self.at, None, value.variable)
        return value

    def _member(self, owner: Value) -> str:
        name = self.take()
        if self.accept("("):
            self.take(")")
            return "int"
        if owner.type in types.SHAPES and len(name.text) <= 4:
            return types.vector(types.SHAPES[owner.type][0], len(name.text))
        if name.text in self.structs.get(owner.type, {}):
            self.program.members.append(name)
            return self.structs[owner.type][name.text]
        if owner.type == self.sampler and (symbol := self.scopes[0].get(f"export_{name.text}")):
            self.keep_only(owner.start, range(self.at - 1, self.at))
            name.text, self.program.meanings[name] = symbol.name, symbol
            return symbol.type
        if owner.type == self.sampler and name.text == ("image" if self.sampler == "sampler2D" else "stack"):
            self.keep_only(owner.start, range(owner.start, owner.end))
            return self.sampler
        raise name.fault(f"there is no member '{name.text}' outside the viewer")

    def _arguments(self) -> list[Value]:
        self.take("(")
        self.accept("void")
        given: list[Value] = []
        while not self.accept(")"):
            if given:
                self.take(",")
            given.append(self.assignment())
        return given

    def _primary(self) -> Value:
        start = self.at
        if self.is_type():
            kind, given = self.type_name(), self._arguments()
            wanted = [kind[:-2]] * len(given) if kind.endswith("[]") else self.structs.get(kind, {}).values()
            for value, each in zip(given, wanted, strict=False):
                self.convert(value, each)
            return Value(kind, start, self.at, length=len(given) if kind.endswith("[]") else None)
        token = self.take()
        if token.text == "(":
            inner = self.expression()
            self.take(")")
            return replace(inner, start=start, end=self.at)
        if literal := literal_type(token.text):
            known = whole_value(token.text) if literal == "int" else {"true": 1, "false": 0}.get(token.text)
            return Value(literal, start, self.at, known)
        if token.is_name and self.peek() == "(":
            return self._call(token, start)
        if not (symbol := self.find(token.text)):
            cause = "is not declared outside the viewer" if token.is_name else "is not expected here"
            raise token.fault(f"'{token.text}' {cause}")
        self.program.meanings[token] = symbol
        return Value(symbol.type, start, self.at, symbol.value, symbol)

    def _call(self, name: Token, start: int) -> Value:
        given, own = self._arguments(), self.functions.get(name.text, [])
        candidates = [(each.type, each.parameters) for each in own] + types.built_in().get(name.text, [])
        index = types.best_match(candidates, [value.type for value in given])
        if index is None:
            call = f"{name.text}({', '.join(value.type for value in given)})"
            raise name.fault(f"there is no function {call} outside the viewer")
        kind, wanted = candidates[index]
        for value, each in zip(given, wanted, strict=True):
            self.convert(value, each)
        if index < len(own):
            self.program.meanings[name] = own[index]
            self.writes += [*own[index].changes, *(given[each].variable for each in own[index].outputs)]
        elif name.text == "modf":
            self.writes.append(given[1].variable)
        return Value(kind, start, self.at)
