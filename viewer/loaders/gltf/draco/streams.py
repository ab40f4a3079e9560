"""Decodes a file's Draco streams in child processes: damaged data can hang the decoder, or fill memory."""

import contextlib
import os
import pickle
import weakref
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from viewer import limits
from viewer.loaders.gltf.draco import child
from viewer.loaders.gltf.draco.header import Counts, read_counts
from viewer.loaders.gltf.records import Invalid
from viewer.loaders.processes import end, start_python

_TRIANGLES_PER_CHILD = 200_000  # fewer take less time than starting one
_MOST_CHILDREN = 4
_ENVIRONMENT = {
    # Reusing freed memory, in huge pages, spares the decoder most of its page faults.
    "GLIBC_TUNABLES": ":".join(
        f"glibc.malloc.{each}"
        for each in ("hugetlb=1", "mmap_threshold=0x2000000", "trim_threshold=0x40000000")
    ),
}
_CAUSES = {
    child.NO_MEMORY: "is damaged, or needs more memory than there is",
    child.NO_DECODER: "needs the package DracoPy, which cannot be imported",
}


class DracoMesh(NamedTuple):
    triangles: np.ndarray
    attributes: dict[int, np.ndarray]  # by unique id, with a row for each vertex


@dataclass(frozen=True)
class Stream:
    where: str
    data: memoryview
    counts: Counts


class DracoStreams:
    """Streams are added while the scene is counted, and decoded together once it is within the limits."""

    def __init__(self) -> None:
        self._streams: dict[str, Stream] = {}
        self._children: dict[str, _Child] = {}

    def add(self, where: str, data: memoryview) -> Stream:
        if where not in self._streams:
            self._streams[where] = Stream(where, data, read_counts(data, where))
        return self._streams[where]

    def start(self) -> None:
        """Returns at once, so that the textures can be read meanwhile."""
        waiting = [stream for where, stream in self._streams.items() if where not in self._children]
        # Views may overlap, so a small file could ask for any amount of copying.
        if sum(len(stream.data) for stream in waiting) > limits.FILE_BYTES:
            raise Invalid(f"its Draco data is over the limit of {limits.FILE_BYTES >> 20} MiB")
        waiting.sort(key=lambda stream: -stream.counts.triangles)
        worthwhile = 1 + sum(stream.counts.triangles for stream in waiting) // _TRIANGLES_PER_CHILD
        count = min(len(waiting), worthwhile, os.cpu_count() or 1, _MOST_CHILDREN)
        for first in range(count):
            share = waiting[first::count]
            self._children |= dict.fromkeys((stream.where for stream in share), _Child(share))

    def mesh(self, stream: Stream) -> DracoMesh:
        if stream.where not in self._children:
            self.start()
        return self._children[stream.where].meshes()[stream.where]


class _Child:
    """One process, and its share of the streams. If the load fails, it ends with this object."""

    def __init__(self, streams: list[Stream]) -> None:
        self._places = [stream.where for stream in streams]
        self._meshes: dict[str, DracoMesh] = {}
        try:
            self._process = start_python(child.__file__, environment=_ENVIRONMENT)
        except OSError as error:
            raise Invalid(f"the Draco decoder could not be started: {error.strerror}") from None
        self._end = weakref.finalize(self, end, self._process)
        assert self._process.stdin
        # If it has died already, that is reported when its answer is read.
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            pickle.dump([(bytes(stream.data), stream.counts.triangles) for stream in streams], pipe)

    def meshes(self) -> dict[str, DracoMesh]:
        if not self._meshes:
            try:
                self._meshes = self._read()
            finally:
                self._end()
        return self._meshes

    def _read(self) -> dict[str, DracoMesh]:
        pipe = self._process.stdout
        assert pipe
        for where in self._places:
            if (answer := pipe.read(1)) != child.DONE:
                raise Invalid(f"the Draco data of {where} {_CAUSES.get(answer, 'is damaged or truncated')}")
        try:
            meshes = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            raise Invalid(f"its Draco data {_CAUSES[child.NO_MEMORY]}") from None
        return {where: DracoMesh(*mesh) for where, mesh in zip(self._places, meshes, strict=True)}
