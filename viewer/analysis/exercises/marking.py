"""Marking one filter in this process. As a program, it is the child that `marker.py` talks to."""

import json
import sys
from contextlib import closing
from dataclasses import asdict
from typing import Any

import numpy as np

from viewer.analysis.exercises.bench import Bench, EndlessLoopError
from viewer.analysis.exercises.catalogue import Exercise, exercise_named, exercise_of
from viewer.analysis.exercises.evidence import Evidence
from viewer.analysis.exercises.mistakes import mistakes_in
from viewer.analysis.exercises.rows import row_mistake
from viewer.analysis.exercises.verdict import Mistake, Verdict, unfinished
from viewer.errors import InputError, OpenGLError
from viewer.glsl.filters import load_filter
from viewer.gpu.device import Device
from viewer.gpu.headless import headless_device


def _psnr(errors: np.ndarray) -> float:
    squares = np.minimum(np.abs(np.nan_to_num(errors, nan=1)), 1) ** 2
    return round(float(-10 * np.log10(max(squares.mean(), 1e-10))), 1) + 0.0


def _judge(bench: Bench, exercise: Exercise) -> Verdict:
    seen = Evidence(bench, exercise)
    errors = seen.errors
    if seen.borrowed or seen.reads_sampler:
        deed = f"calls {seen.borrowed}" if seen.borrowed else "reads the sampler tex.image"
        message = f"The filter {deed}, which does the work for it. Read each texel yourself, with texel()."
        return Verdict(False, _psnr(errors), (Mistake("not-hand-written", message),))
    mistakes = mistakes_in(seen)
    if not mistakes and exercise.levels == "probes" and (fault := row_mistake(bench)):
        mistakes, errors = [fault[0]], fault[1]
    return Verdict(not mistakes, _psnr(errors), tuple(mistakes))


def mark(device: Device, file: str, name: str | None) -> Verdict:
    """With no name, as the exercise that the file's header names."""
    chosen = load_filter(file)
    exercise = exercise_of(chosen) if name is None else exercise_named(name)
    if chosen.is_stacked:
        raise InputError(f"{file}: exercises are marked on a mip chain, which '@needs stack' replaces")
    with closing(Bench(device, chosen, exercise.barred)) as bench, np.errstate(all="ignore"):
        try:
            return _judge(bench, exercise)
        except EndlessLoopError:
            return unfinished("A loop was still running after tens of thousands of rounds.")


def _answer(content: dict[str, Any]) -> None:
    # After a line break, in case the driver has printed something.
    print(f"\n{json.dumps(content)}", flush=True)


def _serve() -> None:
    try:
        with headless_device() as device:
            _answer({})
            for line in sys.stdin:
                try:
                    _answer(asdict(mark(device, *json.loads(line))))
                except InputError as error:
                    _answer({"error": str(error)})
    except OpenGLError as error:
        _answer({"no_opengl": str(error)})


if __name__ == "__main__":
    _serve()
