"""What the parser finds: the file's declarations, and which of them each name means."""

from dataclasses import dataclass, field

from viewer.output.exporting.source.tokens import Token


@dataclass(eq=False)
class Symbol:
    """A variable, a struct, or one overload of a function."""

    name: str
    type: str
    is_global: bool
    value: int | None = None  # of a constant int or bool, where it is known
    length: int | None = None  # of a constant array
    parameters: tuple[str, ...] = ()
    members: dict[str, str] | None = None
    outputs: tuple[int, ...] = ()  # which of a function's parameters are `out` or `inout`
    changes: tuple["Symbol", ...] = ()  # the globals that a function writes


@dataclass
class WideChoice:
    """A `?:` between structs or arrays, which WebGL and Direct3D 11 forbid."""

    type: str
    first: Token
    signs: tuple[Token, Token]
    last: Token
    has_effects: bool


@dataclass(eq=False)
class Declaration:
    """One statement at the top of the file."""

    tokens: list[Token]
    symbols: list[Symbol]
    # The name and the tokens from `=` on, of each variable that has a first value and is not `const`.
    initialised: list[tuple[Token, list[Token]]] = field(default_factory=list)


@dataclass
class Program:
    declarations: list[Declaration] = field(default_factory=list)
    meanings: dict[Token, Symbol] = field(default_factory=dict)
    members: list[Token] = field(default_factory=list)  # each mention of a struct's member
    read_only: list[Token] = field(default_factory=list)  # the start of each parameter that could be `const`
    wide_choices: list[WideChoice] = field(default_factory=list)

    def used_by(self, roots: set[str]) -> list[Declaration]:
        """The declarations that the global names `roots` need, in the file's order."""
        wanted = {symbol for each in self.declarations for symbol in each.symbols if symbol.name in roots}
        used: list[Declaration] = []
        while more := [d for d in self.declarations if d not in used and wanted.intersection(d.symbols)]:
            used += more
            tokens = (token for each in more for token in each.tokens if not token.is_dropped)
            wanted |= {self.meanings[token] for token in tokens if token in self.meanings}
        return [each for each in self.declarations if each in used]
