"""Timing that holds up on a busy machine."""

import time
from collections.abc import Callable, Mapping, Sequence

METHOD = (
    "rivals take turns within one run, after a warm-up, and each time is the 10th percentile of its turns "
    "(the fastest, below ten turns), since noise only adds; memory is the process's peak resident set."
)


def low(values: Sequence[float]) -> float:
    return sorted(values)[len(values) // 10]


def interleaved(jobs: Mapping[str, Callable[[], object]], turns: int) -> dict[str, float]:
    """The seconds that each job takes."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    # Drivers compile on first use.
    for job in jobs.values():
        job()
    for turn in range(turns):
        # Every other turn runs backwards, so that no job always inherits the same one's caches.
        for name in list(jobs)[:: -1 if turn % 2 else 1]:
            began = time.perf_counter()
            jobs[name]()
            times[name].append(time.perf_counter() - began)
    return {name: low(taken) for name, taken in times.items()}
