"""What is known of the pinned pixel, kept up to date without slowing the window."""

from dataclasses import replace

import numpy as np

from viewer.analysis.inspection.probing import probe_pixel, with_other, with_reads, with_truth
from viewer.analysis.inspection.results import Probe
from viewer.errors import InputError
from viewer.rendering.averaging import is_plain
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import PaneImage, render_shot
from viewer.scene.material import Role
from viewer.window.state.pins import Pin, Pixel
from viewer.window.state.session import Session

# Slow work waits until the user has done nothing for this long.
_REST_SECONDS = 0.4
# While things move, the picture gets this many times as long as probing and diagrams take.
_PICTURES_SHARE = 3.0
_WAITING = "Waiting for the textures."

_Question = tuple[Shot, Shot | None, Pixel, Role | None]  # this pane's shot first, then the other's


class LiveProbe:
    """Probes the pinned pixel again as things change, leaving slow work until the user rests."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.probe: Probe | None = None
        self.fault: str | None = None  # why there is no probe
        self.pictures: list[tuple[str, np.ndarray]] = []  # each pane's label and its whole picture
        self.picture_count = 0  # how often they have been taken
        self._asked: _Question | None = None
        self._answered: _Question | None = None
        self._pictured: object = None
        self.awaits_truth = False
        self._free_at = self._rested_at = 0.0

    def postpone(self) -> None:
        """Puts off slow work, since the user is doing something."""
        self._rested_at = self._session.clock() + _REST_SECONDS

    def charge(self, began: float) -> None:
        """Puts off the next probe, in proportion to the work done since `began`."""
        now = self._session.clock()
        self._free_at = max(self._free_at, now) + _PICTURES_SHARE * min(now - began, _REST_SECONDS)

    def update(self, pin: Pin, wants_pictures: bool, role: Role | None = None) -> bool:
        """Tells whether there is anything new."""
        canvas, now = self._session.canvas, self._session.clock()
        if canvas.interim:
            return self._wait_for_textures()
        shots = [image.shot for image in canvas.images if image.shot]
        other = None if len(shots) == 1 else shots[0 if pin.pane else 1]
        question = shots[pin.pane], other, pin.pixel, role
        if question != self._asked:
            self._asked = question
            self.postpone()
        if question != self._answered:
            # A pane that averages many samples takes up to a second to probe.
            is_quick = all(is_plain(shot) for shot in question[:2] if shot)
            if not self._may_lag(question[0]):
                self.pictures, self._pictured = [], None
            elif now < (self._free_at if is_quick else self._rested_at):
                return False
            self._answer(question)
            self.charge(now)
            self.postpone()
            return True
        if now < self._rested_at:
            return False
        if wants_pictures and self._pictured != (shots, canvas.is_done):
            self._pictured = shots, canvas.is_done
            self.picture_count += 1
            self.pictures = [
                (cell.pane.label, self._whole(image))
                for cell, image in zip(canvas.cells, canvas.images, strict=True)
            ]
            return True
        if self.probe and self.awaits_truth:
            self.awaits_truth = False
            try:
                self.probe = with_truth(self._session.device, self.probe, self._session.settings.look)
                self.probe = with_reads(self._session.device, self.probe)
            except InputError as error:
                self._session.messages.say(str(error), "error")
            return True
        return False

    def _wait_for_textures(self) -> bool:
        is_news = self.fault != _WAITING
        self.probe, self.fault, self.awaits_truth = None, _WAITING, False
        self.pictures, self._pictured, self._answered = [], None, None
        return is_news

    def _may_lag(self, shot: Shot) -> bool:
        """A probe outlives a move of the camera, but not the textures that it reads."""
        return self.probe is not None and replace(self.probe.shot, camera=shot.camera) == shot

    def _answer(self, question: _Question) -> None:
        shot, other, pixel, role = self._answered = question
        self.probe = self.fault = None
        try:
            probe = probe_pixel(self._session.device, shot, pixel, role)
            self.probe = with_other(self._session.device, probe, other) if other else probe
        except InputError as error:
            self.fault = str(error)
        self.awaits_truth = bool(self.probe and (self.probe.inspection.hit or self.probe.inspection.edge))

    def _whole(self, image: PaneImage) -> np.ndarray:
        assert image.shot
        # A wipe draws only the visible part of a quick pane.
        if image.region != image.target.whole:
            return render_shot(self._session.device, image.shot)
        return image.target.read() * np.float32(image.brightening)
