"""A filter, what it calls and its settings, as one piece of GLSL that ES takes too."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from viewer import paths
from viewer.errors import InputError
from viewer.glsl.assembly import parameter_lines
from viewer.glsl.defines import define_lines
from viewer.glsl.includes import builtin_glsl
from viewer.output.exporting.naming import rename
from viewer.output.exporting.request import Request
from viewer.output.exporting.source.macros import preprocess
from viewer.output.exporting.source.program import Declaration, Program
from viewer.output.exporting.source.statements import parse
from viewer.output.exporting.source.tokens import Token, spell, tokenize, with_comments
from viewer.rendering.needs import need_of

_SETTINGS = Path("(settings)")
_OFF = ("POWER_OF_TWO", "BORROWS", "CLAMPS_TILES", "TRACING", "HARDWARE", "PER_TAP")


@dataclass(frozen=True)
class Linked:
    code: str
    prefix: str
    calls: frozenset[str]  # every name that the code uses, as it was written
    tokens: list[Token]
    comments: dict[str, str]  # what stands above each function, struct and table
    tables: dict[int | None, str]  # the name of the one constant array of each length

    @property
    def is_seeded(self) -> bool:
        return "export_seeded" in self.calls


def defines_for(request: Request) -> dict[str, Any]:
    chosen, look, need = request.pane.filter, request.pane.look, need_of(request.pane.filter)
    wrap = ("repeat", "mirror", "clamp", "border").index(request.wrap)
    return {
        **dict.fromkeys(_OFF, False),
        "WRAP_S": wrap,
        "WRAP_T": wrap,
        "MAP_COUNT": 1,
        "LEVEL_IS_FIXED": look.level is not None,
        "REBASED": look.level is not None and not chosen.calls("mip_level"),
        "BIASED": look.bias != 0,
        "RAY_DERIVATIVES": look.derivatives == "ray",
        "GAUSSIAN_PIXELS": look.pixel_filter == "gaussian",
        "READS_TEXELS": chosen.reads_texels,
        "NEEDED_FIELDS": need.fields if need else "",
    }


def _parse(request: Request, is_seeded: bool) -> Program:
    pane = request.pane
    defines = define_lines(defines_for(request) | {"SEEDED": is_seeded, "KNOWS_PIXEL": request.is_glsl})
    macros = "\n".join(["#define __VERSION__ 330", *defines])
    values = [
        f"const float fixed_level = {float(pane.look.level or 0)};",
        f"const float level_bias = {float(pane.look.bias)};",
        *parameter_lines(pane.filter, dict(pane.parameters)),
    ]
    settings = tokenize("\n".join([macros, *values]), _SETTINGS)
    own = with_comments(pane.filter.lines)
    tokens = preprocess(settings + with_comments(builtin_glsl("export/texture.glsl")) + own)
    # On its own, so that the filter's macros end where the filter does.
    entry = preprocess(tokenize(macros, _SETTINGS) + with_comments(builtin_glsl("export/entry.glsl")))
    tokens += [token for token in entry if token.file != _SETTINGS]
    return parse(tokens, request.sampler)


def _live(declarations: list[Declaration]) -> list[Token]:
    return [token for each in declarations for token in each.tokens if not token.is_dropped]


def _has_body(declaration: Declaration) -> bool:
    return declaration.tokens[-1].text == "}"


def _refuse_unportable(request: Request, program: Program, used: list[Declaration]) -> None:
    tokens = _live(used)
    for each in used:
        if (first := each.tokens[0]).text in ("uniform", "in", "out"):
            raise first.fault(f"'{first.text}' cannot be built in; use a const, or a @float parameter")
    for token in tokens:
        if token.text == "gl_FragCoord" and not request.is_glsl:
            raise token.fault("gl_FragCoord is GLSL's alone; use pixel_position()")
    bodies = [each.symbols[0] for each in used if _has_body(each)]
    if not any(symbol.name == "filter_texture" for symbol in bodies):
        raise InputError(f"{request.pane.filter.path}: filter_texture has no body")


def _set_globals_late(program: Program, used: list[Declaration]) -> None:
    """Variables get their first values as the lookup starts: no other language can work them out sooner."""
    assignments = ""
    for name, tokens in (late for each in used for late in each.initialised):
        assignments += f"\n    {name.text}{spell(tokens)};"
        for token in tokens:
            token.is_dropped = True
    tokens = _live(used)
    for index, token in enumerate(tokens):
        if token in program.meanings and program.meanings[token].name == "export_globals":
            is_call = tokens[index - 1].text != "void"
            for each in tokens[index - (not is_call) : index + 4]:
                each.is_dropped = True
            tokens[index + 4].lead = assignments * is_call + tokens[index + 4].lead


def _call_for_wide_choices(request: Request, program: Program, used: list[Declaration], name: str) -> None:
    """`a ? b : c` between structs becomes a call of a function, which is defined after the struct."""
    structs = {symbol.type: each for each in used for symbol in each.symbols if symbol.members is not None}
    live = set(_live(used))
    for choice in (choice for choice in program.wide_choices if choice.signs[0] in live):
        if choice.type not in structs or choice.has_effects:
            if request.is_glsl:
                raise choice.first.fault("WebGL cannot make this choice with ?:, so use if and else")
            continue
        choice.first.before, choice.last.after = f"{name}({choice.first.before}", f"{choice.last.after})"
        for sign in choice.signs:
            sign.lead, sign.text = "", ","
        tokens = structs[choice.type].tokens
        kind = next(b.text for a, b in pairwise(tokens) if a.text == "struct")
        body = "{\n    if (is_first) return a;\n    return b;\n}"
        tokens[-1].after = f"\n\n{kind} {name}(bool is_first, {kind} a, {kind} b) {body}"


def _comments(program: Program, used: list[Declaration]) -> dict[str, str]:
    found = {}
    for each in used:
        names = (token.text for token in each.tokens if program.meanings.get(token) in each.symbols)
        above = each.tokens[0].lead.rpartition("\n\n")[2].strip()
        if (
            (_has_body(each) or each.tokens[0].text == "struct" or each.symbols[0].length)
            and above.startswith("//")
            and "/*" not in above
        ):
            found[next(names)] = above
    return found


def _tables(program: Program, used: list[Declaration]) -> dict[int | None, str]:
    meant = ((token, program.meanings.get(token)) for token in _live(used))
    lengths = {token.text: symbol.length for token, symbol in meant if symbol and symbol.length}
    counts = Counter(lengths.values())
    return {length: name for name, length in lengths.items() if counts[length] == 1}


def _layout(request: Request, program: Program, used: list[Declaration]) -> str:
    """A dropped declaration takes its own comment along, but not a user's notice that stands above that."""
    parts = []
    for each in (each for each in program.declarations if each.tokens):
        first = each.tokens[0]
        above, gap, _ = first.lead.rpartition("\n\n")
        if first.file.parent == paths.SHADERS / "export" and "`export`" in above:
            first.lead, above = first.lead.removeprefix(above), ""
        if each in used:
            parts.append("\n\n" * _has_body(each) + spell(each.tokens))
        else:
            parts.append(("" if first.file.is_relative_to(paths.SHADERS) else above) + gap)
    text = re.sub(r"[ \t]+$", "", "".join(parts), flags=re.MULTILINE)
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def link(request: Request) -> Linked:
    program = _parse(request, is_seeded=False)
    names = {token.text for token in _live(program.used_by({"export_entry"}))}
    if names & {"export_pixel", "frame_number"}:
        program = _parse(request, is_seeded=True)
    used = program.used_by({"export_entry"})
    _refuse_unportable(request, program, used)
    words = [token.text for token in _live(used)]
    # From all that could differ, so that two exports share no helper's name.
    prefix = f"ts{hashlib.sha256(repr([request.name, words]).encode()).hexdigest()[:4]}_"
    public = {"export_entry": request.name, "export_seeded": f"{request.name}_seeded"}
    rename(program, prefix, public, via_hlsl=not request.is_glsl)
    if request.language != "glsl":
        _call_for_wide_choices(request, program, used, f"{prefix}either_one")
    if not request.is_glsl:
        # glslang copies each argument to a variable of its own, unless the parameter is `const`.
        for token in program.read_only:
            token.before = "const "
    _set_globals_late(program, used)
    code = _layout(request, program, used)
    return Linked(
        code, prefix, frozenset(words), _live(used), _comments(program, used), _tables(program, used)
    )
