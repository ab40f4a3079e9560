"""Time and peak memory of whole processes."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.data import ROOT
from benchmarks.rows import Skipped
from benchmarks.timing import low


class Cost(NamedTuple):
    seconds: float
    peak: float  # bytes


def child(name: str, *arguments: str) -> list[str]:
    return [sys.executable, "-m", f"benchmarks.children.{name}", *arguments]


def texelscope(*arguments: str) -> list[str]:
    return [sys.executable, "-m", "viewer", *arguments]


def output_of(command: Sequence[str]) -> list[str]:
    # An installed program has its bytecode, so a checkout may keep its own too.
    env = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    if done.returncode:
        raise ChildProcessError(f"{' '.join(command)}: status {done.returncode}: {done.stderr[-400:]}")
    return done.stdout.splitlines()


def _run(command: Sequence[str]) -> tuple[Cost, Cost]:
    """The whole process, and the part of it that it reports on (if none, the whole again)."""
    if not hasattr(os, "wait4"):
        raise Skipped("this system does not report a process's peak memory")
    lines = output_of(child("launcher", *command))
    costs = [Cost(*json.loads(line)) for line in lines if line.startswith("[")]
    return costs[-1], costs[0]


def in_turns(commands: Sequence[Sequence[str]], turns: int, whole: bool = True) -> list[Cost]:
    """The fastest turn counts, so the first serves as the warm-up."""
    runs = [[_run(command)[0 if whole else 1] for command in commands] for _ in range(turns)]
    return [
        Cost(low([run.seconds for run in each]), low([run.peak for run in each]))
        for each in zip(*runs, strict=True)
    ]
