"""Choosing the command, and turning faults into one line and an exit status."""

import difflib
import importlib
import itertools
import os
import sys

import click

from viewer.cli.console import escape_what_cannot_be_encoded, note
from viewer.cli.usage import Command
from viewer.errors import InputError, OpenGLError, unknown
from viewer.settings.shells import unescaped

# Each is a module of this package, imported only when it is asked for.
_COMMANDS = {
    "render": "write a picture, with no display needed",
    "compare": "score filters against ground truth, and time them",
    "inspect": "explain one pixel: its footprint, texels and weights",
    "audit": "find what will blur, bleed or shimmer in an asset",
    "bake": "write an image with mips, or a model with its faults repaired",
    "export": "write a filter as GLSL, GLSL ES, HLSL or WGSL, for an engine",
    "tour": "take the guided tour, or export it as a page",
    "exercise": "write the starter for an exercise, or list them",
    "check": "mark filters as answers to an exercise",
    "list": "list the filters, views, scenes, textures and lessons",
    "info": "show what a file holds, or measure the OpenGL driver",
}


def _refuse_mistyped_command(word: str) -> None:
    if os.path.lexists(word) or not difflib.get_close_matches(word, _COMMANDS, cutoff=0.75):
        return
    from viewer.loaders.builtin import builtin_scenes

    if word not in builtin_scenes() and "." not in word:
        raise unknown("command", word, _COMMANDS)


def _refuse_late_command(arguments: list[str]) -> None:
    for before, word in itertools.pairwise(arguments):
        if word in _COMMANDS and not before.startswith("-") and not os.path.lexists(word):
            raise InputError(f"the command comes first: texelscope {word} [SOURCE] [OPTIONS]")


def _dispatch(arguments: list[str]) -> int:
    if arguments[:1] == ["help"] and not os.path.lexists("help"):
        arguments = [*arguments[1:2], "--help"]
    name = arguments[0] if arguments and arguments[0] in _COMMANDS else None
    command: Command = importlib.import_module(f"viewer.cli.{name or 'view'}").command
    if name is None:
        if arguments:
            _refuse_mistyped_command(arguments[0])
        _refuse_late_command(arguments)
        command.siblings = _COMMANDS
    program = f"texelscope {name}" if name else "texelscope"
    try:
        with command.make_context(program, arguments[bool(name) :], max_content_width=120) as context:
            return command.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code


def run(arguments: list[str]) -> int:
    try:
        escape_what_cannot_be_encoded()
        status = _dispatch(unescaped(arguments))
        sys.stdout.flush()
        return status
    except click.ClickException as error:
        note(f"error: {error.format_message()}")
    except InputError as error:
        note(f"error: {error}")
    except MemoryError:
        note(f"error: not enough memory for: {' '.join(arguments)}")
    except OpenGLError as error:
        note(f"error: {error}")
        return 3
    except OSError as error:
        # Python flushes again at exit, and would complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 141
        note(f"error: {error.filename or 'standard output'}: {error.strerror or error}")
    return 2
