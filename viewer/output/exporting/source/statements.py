"""Parsing declarations and statements, and keeping track of what each name means."""

from collections.abc import Iterator
from contextlib import contextmanager

from viewer.output.exporting.source.expressions import Expressions
from viewer.output.exporting.source.program import Declaration, Program, Symbol
from viewer.output.exporting.source.tokens import Token

_QUALIFIERS = ("const", "in", "out", "inout", "uniform", "highp", "mediump", "lowp")
_READ_COUNT = "texel_reads"


class _Parser(Expressions):
    _result = "void"  # of the function that is being read

    @contextmanager
    def _scope(self) -> Iterator[None]:
        self.scopes.append({})
        yield
        self.scopes.pop()

    def _declare(self, name: Token, kind: str) -> Symbol:
        if not name.is_name:
            raise name.fault(f"expected a name before '{name.text}'")
        symbol = Symbol(name.text, kind, len(self.scopes) == 1)
        self.scopes[-1][name.text] = self.program.meanings[name] = symbol
        return symbol

    def _qualifiers(self) -> list[str]:
        found = []
        while token := self.accept(*_QUALIFIERS):
            found.append(token.text)
            # A desktop ignores precision, so a phone must too.
            if token.text.endswith("p") and self.peek():
                token.is_dropped, self.tokens[self.at].lead = True, token.lead
        return found

    def _struct(self, made: Declaration) -> str:
        keyword = self.take("struct")
        if self.peek() == "{":
            raise keyword.fault("give this struct a name")
        name, members = self.take(), {}
        self.take("{")
        while not self.accept("}"):
            self._qualifiers()
            kind = self.type_name()
            while True:
                member = self.take()
                self.program.members.append(member)
                members[member.text] = self.dimensions(kind)
                if not self.accept(","):
                    break
            self.take(";")
        symbol = self._declare(name, f"{name.text}:{self.at}")
        symbol.members = self.structs[symbol.type] = members
        made.symbols.append(symbol)
        return symbol.type

    def _parameters(self) -> list[tuple[Token, list[str], Symbol]]:
        found: list[tuple[Token, list[str], Symbol]] = []
        self.take("(")
        self.accept("void")
        while not self.accept(")"):
            if found:
                self.take(",")
            start, qualifiers, kind = self.at, self._qualifiers(), self.type_name()
            is_named = self.peek() not in (",", ")")
            symbol = (
                self._declare(self.take(), self.dimensions(kind)) if is_named else Symbol("", kind, False)
            )
            found.append((self.live(start, self.at)[0], qualifiers, symbol))
        return found

    def _function(self, result: str) -> Symbol:
        name, self.writes, self._result = self.take(), [], result
        with self._scope():
            parameters = self._parameters()
            kinds = tuple(each.type for _, _, each in parameters)
            overloads = self.functions.setdefault(name.text, [])
            earlier = next((each for each in overloads if each.parameters == kinds), None)
            self.program.meanings[name] = symbol = earlier or Symbol(
                name.text, result, True, parameters=kinds
            )
            overloads += [] if earlier else [symbol]
            symbol.outputs = tuple(n for n, each in enumerate(parameters) if {"out", "inout"} & set(each[1]))
            must_match_prototype = earlier or self.peek() == ";"
            self._statement()
        symbol.changes = tuple({each for each in self.writes if each and each.is_global})
        for first, qualifiers, each in [] if must_match_prototype else parameters:
            if not (set(qualifiers) - {"in"} or each in self.writes or each.type == self.sampler):
                self.program.read_only.append(first)
        return symbol

    def declaration(self) -> Declaration:
        start, made = self.at, Declaration([], [])
        if self.peek() in ("precision", ";"):
            while self.take().text != ";":
                pass
            self.keep_only(start, range(0))
            return made
        qualifiers = self._qualifiers()
        kind = self._struct(made) if self.peek() == "struct" else self.type_name()
        if self.peek(1) == "(":
            made.symbols.append(self._function(kind))
        else:
            while self.peek() != ";":
                self._variable(kind, "const" in qualifiers, made)
                if not self.accept(","):
                    break
            self.take(";")
        made.tokens = self.tokens[start : self.at]
        return made

    def _variable(self, kind: str, is_constant: bool, made: Declaration) -> None:
        name, kind, start = self.take(), self.dimensions(kind), self.at
        value = self.convert(self.assignment(), kind) if self.accept("=") else None
        symbol = self._declare(name, kind)
        made.symbols.append(symbol)
        if value and is_constant:
            symbol.value, symbol.length = value.known, value.length
        elif value:
            made.initialised.append((name, self.tokens[start : self.at]))

    def _starts_declaration(self) -> bool:
        if self.peek() in (*_QUALIFIERS, "struct", "precision"):
            return True
        return self.is_type() and self.peek(1) != "("

    def _body(self) -> range:
        """A statement that something governs, and that therefore cannot just vanish."""
        start = self.at
        with self._scope():
            self._statement()
        if not self.live(start, self.at):
            self.tokens[start].text, self.tokens[start].is_dropped = "{}", False
            self.program.meanings.pop(self.tokens[start], None)
        return range(start, self.at)

    def _condition(self) -> None:
        if self._starts_declaration():
            self._qualifiers()
            self._variable(self.type_name(), False, Declaration([], []))
        elif self.peek() not in (";", ")"):
            self.expression()

    def _if(self, start: int) -> None:
        self.take("(")
        known = self.expression().known
        self.take(")")
        yes = self._body()
        no = self._body() if self.accept("else") else range(0)
        if known is not None:
            self.keep_only(start, yes if known else no)

    def _loop(self, word: str) -> None:
        with self._scope():
            self.take("(")
            if word == "for":
                self._statement()
                self._condition()
                self.take(";")
            self._condition()
            self.take(")")
            self._body()

    def _statement(self) -> None:
        start = self.at
        if self.accept("{"):
            with self._scope():
                while not self.accept("}"):
                    self._statement()
        elif self.accept("if"):
            self._if(start)
        elif word := self.accept("for", "while", "switch"):
            self._loop(word.text)
        elif self.accept("do"):
            self._body()
            self.take("while")
            self.expression()
            self.take(";")
        elif self.accept("case", "default"):
            if self.peek() != ":":
                self.expression()
            self.take(":")
        elif self._starts_declaration():
            self.declaration()
        else:
            word = self.accept("return", "break", "continue", "discard")
            if self.peek() != ";":
                self.convert(self.expression(), self._result if word else "void")
            self.take(";")
            if self.tokens[start].text == _READ_COUNT:
                self.keep_only(start, range(0))


def parse(tokens: list[Token], sampler: str) -> Program:
    """Also edits the tokens: conversions are spelled out, and dead branches and read counts dropped."""
    parser = _Parser(tokens, sampler)
    try:
        while parser.peek():
            parser.program.declarations.append(parser.declaration())
    except RecursionError:
        raise tokens[min(parser.at, len(tokens) - 1)].fault("this is nested too deeply") from None
    return parser.program
