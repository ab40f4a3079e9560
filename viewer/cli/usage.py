"""A command whose help comes in sections, and whose usage errors say what to type instead."""

import difflib
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import click

from viewer.errors import InputError

_SWITCH = re.compile(r"(--[a-z-]+)=(on|off)")
_NAME_COLUMN = 28


class Option(click.Option):
    """One with a `section` is listed under that heading by --help, and only named by -h."""

    def __init__(self, *arguments: Any, section: str = "", **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.section = section

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        if record and self.section and self.secondary_opts:
            return f"--[no-]{self.opts[0][2:]}", record[1]
        return record


def _show_brief_help(context: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        context.meta["brief"] = True
        click.echo(context.get_help())
        context.exit()


class Command(click.Command):
    """`advice` is what to say about options that users expect here, but that belong elsewhere."""

    def __init__(
        self, *arguments: Any, examples: Sequence[str] = (), advice: dict[str, str] | None = None, **rest: Any
    ) -> None:
        super().__init__(*arguments, **rest)
        self.examples, self.advice = examples, advice or {}
        self.siblings: dict[str, str] = {}
        self.params.append(
            Option(
                ["-h"],
                is_flag=True,
                is_eager=True,
                expose_value=False,
                hidden=True,
                callback=_show_brief_help,
            )
        )

    def _with_plain_switches(self, words: list[str]) -> list[str]:
        """`--wireframe off` and `--wireframe=off`, as a SPEC would have it, become `--no-wireframe`."""
        switches = {each.opts[0]: each.secondary_opts[0] for each in self.params if each.secondary_opts}
        plain: list[str] = []
        for index, word in enumerate(words):
            if (match := _SWITCH.fullmatch(word)) and match[1] in switches:
                plain.append(match[1] if match[2] == "on" else switches[match[1]])
            elif word in ("on", "off") and index and words[index - 1] in switches:
                plain[-1] = plain[-1] if word == "on" else switches[plain[-1]]
            else:
                plain.append(word)
        return plain

    def _refusal(self, ctx: click.Context, name: str) -> str:
        if name in self.advice:
            return self.advice[name]
        known = [each for option in self.get_params(ctx) for each in (*option.opts, *option.secondary_opts)]
        # The dashes alone would make any two names look alike.
        bare = {each[2:]: each for each in known if each.startswith("--")}
        close = difflib.get_close_matches(name.lstrip("-"), bare, n=1, cutoff=0.7)
        return f"did you mean '{bare[close[0]]}'?" if close else f"see {ctx.command_path} -h"

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.allow_extra_args = True
        try:
            extra = super().parse_args(ctx, self._with_plain_switches(args))
        except click.NoSuchOption as error:
            name = error.option_name
            raise InputError(f"unknown option '{name}'; {self._refusal(ctx, name)}") from None
        if extra:
            raise InputError(f"unexpected argument '{extra[0]}'; {self._place_for(ctx, extra[0])}")
        return extra

    def _place_for(self, ctx: click.Context, word: str) -> str:
        if re.fullmatch(r"-?[\d.]+,?", word):
            return "an option's numbers take no spaces, as in 1,2,3 or 640x360"
        if "output" in ctx.params and not ctx.params["output"] and "." in word:
            return "there is one SOURCE, and the file to write goes after -o"
        if ctx.params.get("filter"):
            return "there is one SOURCE, and each filter needs its own -f"
        return f"see {ctx.command_path} -h"

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self.siblings:
            with formatter.section("Commands, each with its own --help"):
                formatter.write_dl(list(self.siblings.items()))
        if self.examples:
            with formatter.section("Examples"):
                for example in self.examples:
                    formatter.write(f"  texelscope {example}\n")
        sections: dict[str, list[tuple[str, str]]] = {"": []}
        for option in self.params:
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "section", ""), []).append(record)
        more = "; --help also explains the options below" if len(sections) > 1 else ""
        sections[""].append(("-h, --help", f"Show help{more}."))
        for title, records in sections.items():
            with formatter.section(title or "Options"):
                if title and ctx.meta.get("brief"):
                    _write_names(formatter, [names.split()[0] for names, _ in records])
                else:
                    formatter.write_dl(records, col_max=_NAME_COLUMN)


def _write_names(formatter: click.HelpFormatter, names: list[str]) -> None:
    lines = textwrap.wrap(" ".join(names), formatter.width - 2, break_on_hyphens=False)
    formatter.write("".join(f"  {line}\n" for line in lines))
