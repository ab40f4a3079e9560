"""The walk mode: whether it is on, the keys that are held, and the pace."""

import numpy as np

from viewer.scene.camera import frame_model
from viewer.window.state.session import Session

# Right, up and ahead, by the key's place on a US keyboard.
WAYS = {"W": (0, 0, 1), "A": (-1, 0, 0), "S": (0, 0, -1), "D": (1, 0, 0), "Q": (0, -1, 0), "E": (0, 1, 0)}
_CROSSING_SECONDS = 12
_HURRY = 4
_PACE_PER_NOTCH = 1.25
_SLOWEST, _FASTEST = 1e-4, 100
# A tap that falls between two frames still moves, and a stalled frame throws nobody across the scene.
_TAP_SECONDS, _LONGEST_SECONDS = 0.03, 0.5


class Walking:
    """Turns the time for which keys are held into distances."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.is_on = False
        self.is_hurrying = False
        self.caps = {key: key for key in WAYS}  # what the user's layout prints on each
        self._pace = 1.0
        self._usual: tuple[tuple[int, str], float] | None = None
        self._held: dict[str, float] = {}  # the time up to which each has been counted
        self._fresh: set[str] = set()  # those that have not moved the camera yet
        self._owed = np.zeros(3)  # in seconds

    @property
    def is_moving(self) -> bool:
        return bool(self._held)

    @property
    def speed(self) -> float:
        """In model units a second. The usual one follows the size of what a framed view would hold."""
        scene = self._session.scene
        if scene is None:
            return 0.0
        key = id(scene.model), scene.name  # the scene itself would be kept in memory
        if self._usual is None or self._usual[0] != key:
            self._usual = key, frame_model(scene.model, (0, 1, 0), 45, 1).distance / _CROSSING_SECONDS
        return self._usual[1] * self._pace * (_HURRY if self.is_hurrying else 1)

    def switch(self, is_on: bool) -> None:
        self.is_on, self._held, self._owed, self._usual = is_on, {}, np.zeros(3), None
        if is_on:
            self._session.is_playing = False

    def change_pace(self, notches: float) -> None:
        self._pace = min(max(self._pace * _PACE_PER_NOTCH ** min(notches, 100), _SLOWEST), _FASTEST)

    def press(self, key: str) -> None:
        if key not in self._held:
            self._held[key] = self._session.clock()
            self._fresh.add(key)

    def release(self, key: str) -> None:
        if key in self._held:
            self._count(key, self._session.clock(), _TAP_SECONDS if key in self._fresh else 0)
            del self._held[key]

    def _count(self, key: str, now: float, least: float = 0.0) -> None:
        seconds = min(max(now - self._held[key], least), _LONGEST_SECONDS)
        self._owed += np.multiply(WAYS[key], seconds)
        self._held[key] = now
        if seconds >= _TAP_SECONDS:
            self._fresh.discard(key)

    def take_step(self) -> np.ndarray | None:
        """How far right, up and ahead since the last call; None at rest."""
        now = self._session.clock()
        for key in self._held:
            self._count(key, now)
        owed, self._owed = self._owed, np.zeros(3)
        if not owed.any():
            return None
        # No faster on a diagonal.
        return owed * np.abs(owed).max() / np.linalg.norm(owed) * self.speed
