"""A compiler's whole shader, made fit to read and to paste: the scaffold goes, and names come back."""

import re
from itertools import count

import numpy as np

from viewer.output.exporting.linking import Linked
from viewer.output.exporting.request import Request
from viewer.output.exporting.tables import lay_out_tables, length_of

# Both compilers start a top-level declaration, and close its braces, in the first column.
_DECLARATION = re.compile(r"^[^\s{}](?:.*;$|(?:.*\n)+?\{\n(?:.*\n)*?\};?$)", re.MULTILINE)
_DECLARED = re.compile(r"(?:@\w+(?:\([^)]*\))?\s*)*(?:\w+(?:<[^>]*>)?\s+)+(\w+)")
_SCAFFOLD = re.compile(r"(_?scaffold_\w+|SPIRV_Cross_(In|Out)put|pixel(In|Out)put|frag_main|main)(_\d+)?")
_NAME = re.compile(r"\b[A-Za-z_]\w*")
_FLOAT = re.compile(r"(?<![\w.])\d+\.\d+(?:e[-+]?\d+)?(?=f\b)")
_TAKES_DERIVATIVES = re.compile(r"\b(textureSample(Bias)?|(dpd[xy]|fwidth)(Coarse|Fine)?)\(")
# WGSL's keywords and reserved words, less those that GLSL 3.30 has too.
_WGSL_WORDS = """
    NULL Self abstract alias alignas alignof as asm_fragment async auto await become catch co_await
    co_return co_yield coherent column_major compile compile_fragment concept const_assert const_cast
    consteval constexpr constinit continuing crate debugger decltype delete demote demote_to_helper
    diagnostic dynamic_cast enable explicit export extends fallthrough final finally fn friend from fxgroup
    get groupshared impl implements import instanceof let loop macro macro_rules match meta mod module move
    mut mutable new nil noexcept nointerpolation non_coherent noncoherent null nullptr of operator override
    package packoffset pass patch pixelfragment precise premerge priv protected pub readonly ref regardless
    register reinterpret_cast require requires resource restrict self set shared snorm static_assert
    static_cast std subroutine super target thread_local throw trait try type typeid typename typeof unless
    unorm unsafe unsized use var varying virtual wgsl where with writeonly yield array bitcast f16 f32 i32
    u32 ptr sampler
"""


def _shortest(literal: re.Match[str]) -> str:
    """SPIRV-Cross writes 0.1 as 0.100000001490116119384765625."""
    number = np.float32(literal[0])
    is_plain = number == 0 or 1e-4 <= number < 1e7
    return (np.format_float_positional if is_plain else np.format_float_scientific)(number, trim="0")


def _fewer_brackets(code: str) -> str:
    """Slang doubles them, and puts them round single names."""
    opened, closes = [], {}
    for bracket in re.finditer("[()]", code):
        if bracket[0] == "(":
            opened.append(bracket.start())
        else:
            closes[opened.pop()] = bracket.start()
    spare = {
        at for start, end in closes.items() if closes.get(start + 1) == end - 1 for at in (start + 1, end - 1)
    }
    code = "".join(letter for at, letter in enumerate(code) if at not in spare)
    return re.sub(r"(?<![\w>])\(([A-Za-z_][\w.]*)\)", r"\1", code)


def _wgsl(declaration: str) -> str:
    text = re.sub(r"\b([iu])32\((\d+)\)", r"\2\1", _fewer_brackets(declaration))
    text = re.sub(r"(?<=\w) : ", ": ", re.sub(r"(?<=\() +|(?<=, ) +", "", text))
    text = re.sub(r"^ {5}(?=\w)", "    ", text, flags=re.MULTILINE)
    text = re.sub(r"\n\s*\{\n", " {\n", re.sub(r"\}\n\s*else\b", "} else", text))
    text = re.sub(r"\bif\((.*)\) \{\n\s*\} else \{", r"if(!(\1)) {", text)
    text = re.sub(r"\b(if|for|switch)\(", r"\1 (", text)
    # Only tables have first values, and as variables they would be copied for each pixel.
    text = re.sub(r"^var<private>(?=.* = )", "const", text)
    # As in GLSL, a derivative inside a branch is the filter's own risk, and not an error.
    return "@diagnostic(off, derivative_uniformity)\n" * bool(_TAKES_DERIVATIVES.search(text)) + text


class _Names:
    """Slang numbers every name, and both compilers call their temporaries `_S1` or `_17`."""

    def __init__(self, code: str, request: Request, linked: Linked) -> None:
        self._is_wgsl, self._prefix = request.language == "wgsl", linked.prefix
        self._public = (request.name, f"{request.name}_seeded")
        self._barred = {name for name in re.findall(r"(?<![.\w])\w+", code) if not self._is_made_up(name)}
        self._barred |= set(_WGSL_WORDS.split() if self._is_wgsl else ())
        self._globals: set[str] = set()
        self.given: dict[str, str] = {}

    def _is_made_up(self, name: str) -> bool:
        return name.startswith("_") or (self._is_wgsl and bool(re.search(r"_\d+$", name)))

    def _stem(self, name: str, temporary: str) -> str:
        stem = re.sub(r"_\d+$", "", name) if self._is_wgsl else name
        if re.fullmatch(r"_S?\d+(_\w+)?|_?", stem):
            return temporary
        return "state" if re.fullmatch(r"_\w+_sampler", stem) else stem.lstrip("_").replace("_x24", "_")

    def _give(self, name: str, stem: str, taken: set[str]) -> None:
        options = (f"{stem}{number}" if number > 1 else stem for number in count(1))
        self.given[name] = next(each for each in options if each not in taken and each not in self._barred)
        taken.add(self.given[name])

    def name_global(self, name: str, temporary: str) -> None:
        stem = self._stem(name, temporary)
        if stem in self._public or (name.startswith(self._prefix) and not self._is_wgsl):
            self.given[name] = stem
        elif name not in self.given:
            self._give(name, self._prefix + stem.removeprefix(self._prefix), self._globals)

    def rewrite(self, declaration: str) -> str:
        taken, before = set[str](), dict(self.given)
        for name in _NAME.findall(declaration):
            if name not in self.given and self._is_made_up(name):
                self._give(name, self._stem(name, "temp"), taken)
        text = _NAME.sub(lambda name: self.given.get(name[0], name[0]), declaration)
        # A struct's members keep their names from here on, and a function's variables do not.
        self.given = self.given if declaration.startswith("struct") else before
        return text


def _declared(declaration: str) -> str:
    found = _DECLARED.match(declaration)
    return found[1] if found else ""


def tidy(code: str, request: Request, linked: Linked) -> str:
    code = _FLOAT.sub(_shortest, code.replace("\r\n", "\n"))
    kept = [text for text in _DECLARATION.findall(code) if not _SCAFFOLD.fullmatch(_declared(text))]
    names, parts = _Names("\n".join(kept), request, linked), []
    for text in kept:
        # SPIR-V has no names for constants, so a table is known by its length.
        names.name_global(_declared(text), linked.tables.get(length_of(text), "table"))
    for text in kept:
        comment = linked.comments.get(names.given[_declared(text)])
        text = names.rewrite(_wgsl(text) if request.language == "wgsl" else text)
        text = f"{comment}\n{text}" if comment else text
        parts.append(f"\n{text}\n\n" if "\n" in text else f"{text}\n")
    return re.sub(r"\n{3,}", "\n\n", lay_out_tables("".join(parts))).strip() + "\n"
