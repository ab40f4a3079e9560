"""The audit of the source on show: run when asked, in the background, and then visited finding by finding."""

from concurrent.futures import CancelledError, Future
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING

from viewer.analysis.contents_text import counted
from viewer.errors import InputError
from viewer.rendering.scenes import replaced_maps
from viewer.scene.camera import Camera
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings
from viewer.window.state.flight import camera_between
from viewer.window.state.loading import in_background
from viewer.window.state.session import Session

if TYPE_CHECKING:
    from viewer.analysis.audit.results import AuditFinding
    from viewer.analysis.audit.sources import Outcome

_FLIGHT_SECONDS = 0.6
# Each frame moves on, even if the clock has not.
_MOST_FLIGHT_FRAMES = 240
# What the user has chosen for the window, and no proof depends on.
_KEPT = ("size", "wireframe")


class _Job:
    """It reads the source afresh: the checks decode and free images, which the window's uploads also do."""

    def __init__(self, source: str) -> None:
        self.source, self.progress, self.is_wanted = source, 0.0, True
        self.outcome: Future[Outcome] = in_background(self._run)

    def _run(self) -> "Outcome":
        from viewer.analysis.audit.sources import audit_source

        return audit_source(self.source, report=self._report)

    def _report(self, fraction: float) -> None:
        if not self.is_wanted:
            raise CancelledError
        self.progress = fraction


@dataclass
class _Flight:
    start: Camera
    goal: Settings
    began: float
    shown: Settings  # if the camera is no longer this one's, the user has taken over
    frames: int = 0


class Findings:
    """`found` is None until an audit has ended."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._job: _Job | None = None
        self._proofs: list[Settings] = []
        self._flight: _Flight | None = None
        self._told = 0.0
        self.found: list[AuditFinding] | None = None
        self.texture_count = 0
        self.chosen: int | None = None
        self.wants_showing = False  # the panel is to unfold the list, and scroll to it

    @property
    def progress(self) -> float | None:
        return self._job.progress if self._job and self.found is None else None

    @property
    def is_flying(self) -> bool:
        return self._flight is not None

    def _is_on_show(self, source: str) -> bool:
        wanted = self._session.wanted
        return source in (wanted.source, *replaced_maps(wanted))

    def clear(self) -> None:
        if self._job:
            self._job.is_wanted = False
        self._job = self._flight = self.found = self.chosen = None

    def start(self) -> None:
        source = self._job.source if self._job else self._session.wanted.source
        self.clear()
        self._job = _Job(source)

    def step(self, by: int) -> None:
        self.wants_showing = True
        if self._job is None:
            self.start()
        elif self.found:
            first = 0 if by > 0 else -1
            index = (first if self.chosen is None else self.chosen + by) % len(self.found)
            self._session.messages.say(f"Finding {index + 1} of {len(self.found)}")
            self.choose(index)
            return
        self._session.messages.say("Auditing the textures" if self.found is None else "Nothing found")

    def choose(self, index: int) -> None:
        from viewer.analysis.audit.showing import at_size

        session, now = self._session, self._session.settings
        goal = at_size(self._proofs[index], now.size)
        goal = replace(goal, look=replace(goal.look, palette=now.look.palette))
        self.chosen, self._flight, session.is_playing = index, None, False
        changes = {each.name: getattr(goal, each.name) for each in fields(goal) if each.name not in _KEPT}
        if session.scene is None or session.load or goal.source != now.source:
            session.change(**changes)
            return
        start = camera_for(session.scene, now, now.size[0] / now.size[1])
        if session.change(**changes | camera_between(start, start, 0, session.scene.model.origin)):
            self._flight = _Flight(start, goal, session.clock(), session.wanted)

    def _fly(self, flight: _Flight) -> None:
        session, goal = self._session, flight.goal
        if session.scene is None or session.load:
            flight.began = session.clock()
            return
        flight.frames += 1
        share = max((session.clock() - flight.began) / _FLIGHT_SECONDS, flight.frames / _MOST_FLIGHT_FRAMES)
        if (session.settings.eye, session.settings.target) != (flight.shown.eye, flight.shown.target):
            self._flight = None
        elif share >= 1:
            self._flight = None
            session.change(eye=goal.eye, target=goal.target, fov=goal.fov, ortho=goal.ortho)
        else:
            end = camera_for(session.scene, goal, goal.size[0] / goal.size[1])
            session.change(**camera_between(flight.start, end, share, session.scene.model.origin))
            flight.shown = session.settings

    def _take(self, job: _Job) -> None:
        try:
            outcome = job.outcome.result()
        except InputError as error:
            self._session.messages.say(str(error), "error")
            self.clear()
        else:
            self.found, self._proofs = outcome.audit.findings, outcome.proofs
            self.texture_count = len(outcome.audit.textures)
            self._session.messages.say(f"Audit: {counted(len(self.found), 'finding')}")

    def update(self) -> bool:
        """Does one frame's work, and tells whether there is anything new to show."""
        job = self._job
        if job is None:
            return False
        if not self._is_on_show(job.source):
            self.clear()
        elif self._flight:
            self._fly(self._flight)
        elif self.found is None and job.outcome.done():
            self._take(job)
        elif job.progress == self._told:
            return False
        self._told = job.progress
        return True
