"""Decoding a scene's images and making their mip levels on worker threads, so that a window stays alive."""

import os
import queue
import threading
import time
from collections import deque
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from viewer.errors import InputError
from viewer.gpu.pieces import Piece, pieces_of
from viewer.gpu.storage import Plan, Pyramid, is_large, texels_in
from viewer.gpu.textures import Textures
from viewer.images.encoding import BLOCK_STORAGES
from viewer.images.image import Image
from viewer.images.mips import Recipe
from viewer.rendering.panes import Pane
from viewer.rendering.reading import read_materials
from viewer.rendering.slots import may_borrow, pane_recipe
from viewer.scene.material import Material, Role
from viewer.scene.scene import Scene

# Fewer texels than this are done before anyone would notice the wait.
_WORTH_A_THREAD = 6_000_000
# A worker needs about 10 bytes for each texel of its image, so these bound the memory.
_MOST_WORKERS, _MOST_TEXELS_AT_ONCE = 8, 1 << 26
_QUEUED_PIECES = 64


@dataclass(eq=False)
class _Job:
    """An image, and all that the panes want of it."""

    image: Image
    uses: list[tuple[Role, Material, Pane]] = field(default_factory=list)
    pyramids: dict[Plan, Pyramid] = field(default_factory=dict)  # being written
    progress: float = 0.0


def _jobs(scene: Scene, panes: Iterable[Pane]) -> list[_Job]:
    jobs: dict[Image, _Job] = {}
    # The mip-level views read no image's texels.
    for pane in (pane for pane in panes if not pane.look.view.startswith("mip-level")):
        for material in read_materials(scene, pane.look):
            for role, slot in material.slots.items():
                jobs.setdefault(slot.image, _Job(slot.image)).uses.append((role, material, pane))
    return list(jobs.values())


def _worker_count(jobs: list[_Job]) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    fitting = _MOST_TEXELS_AT_ONCE // max(texels_in([job.image]) for job in jobs)
    return max(min(cores, _MOST_WORKERS, len(jobs), fitting), 1)


class _ReleasedError(Exception):
    """Ends a worker whose results nobody wants."""


class Preload:
    """Call `advance` until it is done. An image's pyramids join the cache once they are complete.

    The cache keeps all that the panes want until `release`.
    """

    def __init__(self, textures: Textures, scene: Scene, panes: Iterable[Pane]) -> None:
        self._textures, self._is_large = textures, is_large(scene.images)
        self._queue: queue.Queue[tuple[_Job, tuple[Plan, Piece] | Exception | None]]
        self._queue, self._is_released = queue.Queue(_QUEUED_PIECES), False
        self._held: set[Hashable] = set()
        textures.cache.holds[self] = self._held
        # A recipe may depend on the texels, but an image that has been uploaded remembers what they say.
        known = {pyramid.image for pyramid in textures.cache}
        jobs = [job for job in _jobs(scene, panes) if job.image not in known or self._plans(job)]
        storages = {pane.look.storage for job in jobs for _, _, pane in job.uses}
        blocks = sorted(storage.upper() for storage in storages & BLOCK_STORAGES.keys())
        self.activity = f"Encoding as {' and '.join(blocks)}" if blocks else "Making mip levels"
        work = sum(texels_in([job.image]) * len({id(use[2]) for use in job.uses}) for job in jobs)
        self._jobs = jobs if blocks or work >= _WORTH_A_THREAD else []
        self.waiting = {job.image for job in self._jobs}
        unstarted = deque(self._jobs)
        for _ in range(_worker_count(self._jobs) if self._jobs else 0):
            threading.Thread(target=self._work, args=[unstarted], daemon=True).start()

    @property
    def is_done(self) -> bool:
        return not self.waiting

    @property
    def progress(self) -> float:
        done = sum(job.progress * texels_in([job.image]) for job in self._jobs)
        return done / max(texels_in(job.image for job in self._jobs), 1)

    def _plans(self, job: _Job) -> list[Plan]:
        """Those that are not in the cache."""
        recipes: dict[Recipe, bool] = {}
        for role, material, pane in job.uses:
            recipe = pane_recipe(role, material, pane)
            recipes[recipe] = recipes.get(recipe, True) and may_borrow(pane, material)
        plans = self._textures.plans(job.image, recipes, self._is_large)
        self._held.update((job.image, plan) for plan in plans)
        return [plan for plan in plans if (job.image, plan) not in self._textures.cache]

    def _hand_over(self, job: _Job, item: tuple[Plan, Piece] | Exception | None) -> None:
        while not self._is_released:
            with suppress(queue.Full):
                return self._queue.put((job, item), timeout=0.1)
        raise _ReleasedError

    def _work(self, unstarted: deque[_Job]) -> None:
        with suppress(IndexError, _ReleasedError):
            while not self._is_released:
                job = unstarted.popleft()
                try:
                    self._build(job)
                except MemoryError:
                    cause = f"{job.image.name}: there is not enough memory for its mip levels"
                    self._hand_over(job, InputError(cause))
                except Exception as error:  # raised again on the thread that advances
                    self._hand_over(job, error)
                finally:
                    if self._is_large:
                        job.image.forget()

    def _build(self, job: _Job) -> None:
        # Decoded first, the texels serve the recipes too.
        _ = job.image.pixels
        plans = self._plans(job)
        total, made = sum(plan.texels for plan in plans), 0
        for plan, piece in pieces_of(job.image, plans):
            self._hand_over(job, (plan, piece))
            made += piece.texels.shape[0] * piece.texels.shape[1]
            job.progress = made / total
        self._hand_over(job, None)

    def advance(self, seconds: float) -> None:
        deadline = time.perf_counter() + seconds
        with suppress(queue.Empty):
            while not self.is_done and (left := deadline - time.perf_counter()) > 0:
                job, item = self._queue.get(timeout=left)
                if isinstance(item, Exception):
                    raise item
                if item is None:
                    for pyramid in job.pyramids.values():
                        self._textures.adopt(pyramid)
                    job.pyramids, job.progress = {}, 1.0
                    self.waiting.remove(job.image)
                else:
                    plan, piece = item
                    if plan not in job.pyramids:
                        job.pyramids[plan] = self._textures.allocate(job.image, plan)
                    self._textures.raw.write(job.pyramids[plan].texture, *piece)

    def release(self) -> None:
        self._is_released = True
        self._textures.cache.holds.pop(self, None)
        for job in self._jobs:
            for pyramid in job.pyramids.values():
                pyramid.release()
            job.pyramids = {}
