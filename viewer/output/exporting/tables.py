"""Constant arrays, which the compilers write on one line."""

import re
import textwrap

_HLSL = re.compile(r"(static const .* = \{) (.*) \};")
_WGSL = re.compile(r"^const (\w+): array<(.*?), \d+i> = array<.*?, \d+i>\((.*?) ?\);$", re.MULTILINE)
_LENGTH = re.compile(r"\w+\[(\d+)\] = |, (\d+)i> = ")
# naga copies a whole array for each index that is not constant. With 350 vectors, lavapipe then takes
# a minute to compile the shader; as switches over rows of this many, a few seconds.
_ROW = 16
_LONGEST = 4 * _ROW


def _elements(text: str) -> list[str]:
    found, depth, start = [], 0, 0
    for mark in re.finditer(r"[(){}<>,]", f"{text},"):
        depth += (mark[0] in "({<") - (mark[0] in ")}>")
        if mark[0] == "," and depth == 0:
            found.append(text[start : mark.start()].strip())
            start = mark.end()
    return found


def _filled(elements: list[str], indent: int, between: str = ", ") -> str:
    """Lines break between elements, and never inside one."""
    text = between.join(each.replace(" ", "\0") for each in elements)
    lines = textwrap.wrap(text, 110 - indent, break_long_words=False, break_on_hyphens=False)
    return "\n".join(" " * indent + line.replace("\0", " ") for line in lines)


def _calling(name: str, code: str) -> str:
    """`name[i]` becomes `name(i32(i))`."""
    while found := re.search(rf"\b{name}\[", code):
        depth, end = 1, found.end()
        while depth:
            depth, end = depth + (code[end] == "[") - (code[end] == "]"), end + 1
        code = f"{code[: found.start()]}{name}(i32({code[found.end() : end - 1]})){code[end:]}"
    return code


def _in_rows(name: str, kind: str, elements: list[str]) -> str:
    """Two switches, since a driver may try a switch's cases one by one."""

    def label(index: int, count: int) -> str:
        return "default" if index == count - 1 else f"case {index}"

    rows = [elements[start : start + _ROW] for start in range(0, len(elements), _ROW)]
    lines = [f"fn {name}(index: i32) -> {kind} {{", f"    switch (index / {_ROW}) {{"]
    for number, row in enumerate(rows):
        cases = [f"{label(index, len(row))}: {{ return {each}; }}" for index, each in enumerate(row)]
        lines += [f"        {label(number, len(rows))}: {{ switch (index % {_ROW}) {{"]
        lines += [_filled(cases, 12, " "), "        } }"]
    return "\n".join(["", *lines, "    }", "}", ""])


def length_of(declaration: str) -> int | None:
    found = _LENGTH.search(re.sub(r"i32\((\d+)\)", r"\1i", declaration.partition("\n")[0]))
    return int(found[1] or found[2]) if found else None


def lay_out_tables(code: str) -> str:
    for table in _WGSL.finditer(code):
        name, kind, elements = table[1], table[2], _elements(table[3])
        is_only_indexed = len(re.findall(rf"\b{name}\b(?!\[)", code)) == 1
        if len(elements) > _LONGEST and is_only_indexed:
            code = _calling(name, code.replace(table[0], _in_rows(name, kind, elements)))
        elif len(table[0]) > 110:
            code = code.replace(table[0], f"const {name} = array(\n{_filled(elements, 4)}\n);")
    for table in _HLSL.finditer(code):
        if len(table[0]) > 110:
            code = code.replace(table[0], f"{table[1]}\n{_filled(_elements(table[2]), 4)}\n}};")
    return code
