"""How long the GPU takes over some drawing."""

import time
from collections.abc import Callable
from functools import cached_property

import moderngl

# moderngl reads a query as 32 bits of nanoseconds, which wrap at 4,295 ms.
_LONGEST_QUERY = 4000.0


class Timer:
    """A timer query where it gives a sensible answer, and otherwise the clock, with a wait for the GPU."""

    def __init__(self, ctx: moderngl.Context, clock: Callable[[], float] = time.perf_counter) -> None:
        self._ctx, self._clock = ctx, clock
        # Its query can span only the last tiles drawn: a plausible time, and a tenth of the real one.
        self._trusts_query = "llvmpipe" not in ctx.info["GL_RENDERER"]

    @cached_property
    def _query(self) -> moderngl.Query:
        # One serves for all, since moderngl cannot release it.
        return self._ctx.query(time=True)

    def milliseconds(self, draw: Callable[[], object]) -> float:
        # Whatever was queued before is not this drawing's time.
        self._ctx.finish()
        began = self._clock()
        with self._query:
            draw()
        self._ctx.finish()
        waited = 1000 * (self._clock() - began)
        queried = self._query.elapsed / 1e6
        # Some drivers answer 0, or at first the time since boot.
        return queried if self._trusts_query and 0 < queried <= waited < _LONGEST_QUERY else waited
