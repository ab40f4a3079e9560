"""A program that decodes Draco streams. It imports nothing of ours, so that it starts quickly.

Reads a pickled list of (stream, triangle count). Writes a byte for each stream as it is decoded, and then a
pickled list of (triangles, attributes by unique id).
"""

import contextlib
import faulthandler
import pickle
import sys
from pathlib import Path

DONE, DAMAGED, NO_MEMORY, NO_DECODER = b".", b"d", b"m", b"i"
_BASE_BYTES, _BYTES_PER_TRIANGLE = 512 << 20, 1500
_BASE_SECONDS, _SECONDS_PER_TRIANGLE = 4, 5e-6
_SECONDS_PER_STREAM = 2e-3


def _seconds(triangles: int) -> float:
    return _BASE_SECONDS + _SECONDS_PER_TRIANGLE * triangles


def _limit_totals(streams: int, triangles: int) -> None:
    """Memory and processor time, for all the streams together. Only Linux enforces both."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        for kind, most in (
            (resource.RLIMIT_AS, held + _BASE_BYTES + _BYTES_PER_TRIANGLE * triangles),
            (resource.RLIMIT_CPU, 1 + int(_seconds(triangles) + _SECONDS_PER_STREAM * streams)),
        ):
            soft, hard = resource.getrlimit(kind)
            resource.setrlimit(kind, (most if soft < 0 else min(most, soft), hard))


def _decode_all() -> bytes:
    """Gives the reason if it stops early."""
    jobs, output, meshes = pickle.load(sys.stdin.buffer), sys.stdout.buffer, []
    try:
        import DracoPy
    except ImportError:
        return NO_DECODER
    with contextlib.suppress(OSError):
        _limit_totals(len(jobs), sum(triangles for _, triangles in jobs))
    for stream, triangles in jobs:
        # This watchdog needs no interpreter lock, so it ends a decoder that loops.
        faulthandler.dump_traceback_later(_seconds(triangles), exit=True)
        try:
            mesh = DracoPy.decode(stream)
            meshes.append((mesh.faces, {each["unique_id"]: each["data"] for each in mesh.attributes}))
        except MemoryError:
            return NO_MEMORY
        except Exception:
            return DAMAGED
        finally:
            faulthandler.cancel_dump_traceback_later()
        output.write(DONE)
        output.flush()
    pickle.dump(meshes, output, protocol=5)
    return b""


if __name__ == "__main__":
    sys.stdout.buffer.write(_decode_all())
