"""What a lesson is. `docs/lessons.md` describes its file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from viewer.settings.records import Settings

PICTURE_SIZE = 1024, 540


@dataclass(frozen=True)
class Chapter:
    """One file of lessons."""

    number: int
    name: str
    title: str
    file: Path


@dataclass(frozen=True)
class Animate:
    """A lesson's motion."""

    frames: int
    duration: float | None


@dataclass(frozen=True)
class Inspect:
    """The pixel that a lesson inspects."""

    at: tuple[float, float]
    tab: str
    shows_whole_texture: bool

    @property
    def is_about_a_pixel(self) -> bool:
        """Spectra are of whole pictures, so a mark on one pixel would only puzzle."""
        return self.tab != "spectrum"


@dataclass(frozen=True)
class Zoom:
    """The part of a lesson's picture that is enlarged."""

    at: tuple[float, float]
    pixels: int
    is_at_right: bool


@dataclass(frozen=True)
class Sound:
    """A tone that glides from one pitch to another, and the rate at which it is sampled. All in hertz."""

    tone: tuple[float, float]
    rate: int


@dataclass(frozen=True)
class Lesson:
    """A picture with its words. A variant and an answer are lessons too, with some keys changed."""

    chapter: Chapter
    number: str  # such as 5.2
    name: str
    title: str
    summary: str
    text: str
    exercise: str
    settings: Settings  # at the size of the exported picture
    captions: tuple[str, ...] = ()
    play: bool = False
    animate: Animate | None = None
    inspect: Inspect | None = None
    zoom: Zoom | None = None
    timing: bool = False
    keep_scale: bool = False
    scores: bool = False
    has_scene: bool = True  # without one, the board has the whole stage
    board: str | None = None  # a live diagram, from `tour/boards`
    values: tuple[tuple[str, Any], ...] = ()  # where its handles start
    sound: Sound | None = None
    alt: str = ""  # what the picture shows, for those who cannot see it
    label: str = ""  # on the button that leads here
    variants: tuple["Lesson", ...] = ()
    answer: "Lesson | None" = None  # which makes this a question

    @property
    def views(self) -> tuple["Lesson", ...]:
        """Itself, its variants and its answer."""
        return self, *self.variants, *filter(None, [self.answer])

    def settings_at(self, size: tuple[int, int]) -> Settings:
        ortho = self.settings.ortho
        if ortho and self.keep_scale:
            ortho *= size[1] / self.settings.size[1]
        return replace(self.settings, size=size, ortho=ortho)
