"""What the window shows, and the one way in which that changes."""

import os
import time
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from pathlib import Path
from typing import Any

from viewer.errors import InputError
from viewer.glsl.filters import Filter
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.image import Image
from viewer.rendering.layouts import arrange, layout_of
from viewer.rendering.scenes import replaced_maps
from viewer.rendering.stand_ins import is_about_stand_in
from viewer.scene.scene import Scene
from viewer.settings.records import Settings, Spec
from viewer.window.state.drawing import Drawing
from viewer.window.state.filter_cache import FilterCache
from viewer.window.state.loading import Load
from viewer.window.state.messages import Messages
from viewer.window.state.scene_loader import SceneLoader
from viewer.window.state.streaming import Streaming
from viewer.window.state.verdicts import Verdicts

POLL_SECONDS = 0.15
# A frame's share of uploading: when there is nothing else to do, and when there is a picture to draw.
_UPLOAD_SECONDS, _HURRIED_UPLOAD_SECONDS = 0.05, 0.015
# In software, drawing and decoding share the cores. So new textures are shown only now and then.
_PROGRESS_SECONDS = 0.5
_LEAST_REDRAW_SECONDS = 0.5
_RESTS_PER_REDRAW = 12


def _what_to_load(settings: Settings) -> tuple[object, ...]:
    return settings.source, replaced_maps(settings)


def _own_filters(settings: Settings) -> list[Spec]:
    specs = settings.filter, settings.versus, *settings.more
    return [spec for spec in specs if spec and spec.name.lower().endswith(".glsl")]


class Session:
    """The settings on show and their scene. A change is shown at once, waits for a load, or is refused."""

    def __init__(
        self,
        device: Device,
        settings: Settings,
        *,
        watch: bool,
        warn: Callable[[str], None],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.device = device
        self.clock = clock
        self.settings = self.first_settings = settings
        self.scene: Scene | None = None  # until the first has loaded
        self.filters = FilterCache()
        self.messages = Messages(warn, clock)
        self.is_playing = False
        self.twin_of: dict[str, str] = {}  # where H goes back to
        self._drawing = Drawing(device, clock)
        self._streaming = Streaming(device.textures)
        # Where to go if the textures on their way fail: the last complete picture, and the last of all.
        self._retreats: list[tuple[Scene, Settings]] = []
        self._postponed: Callable[[], None] | None = None
        self._drawn_without: frozenset[Image] = frozenset()
        self._loader = SceneLoader(device, self.filters, self.messages)
        self.canvas, self.scores = self._drawing.canvas, self._drawing.scores
        self.finish_stills = self._drawing.finish_stills
        self.catalogue = self._loader.catalogue
        self._watch = watch
        self._ticked_at = self._polled_at = self._drawn_at = self._reported_at = clock()
        self.verdicts = Verdicts(self.messages)
        self._held_back: set[str] = set()  # saved exercises, which are drawn once they are known to end
        try:
            self._open_filters(settings)
        except InputError:
            self.verdicts.release()
            raise
        self._loader.request(settings)

    def _open_filters(self, settings: Settings) -> None:
        """While files are watched, a filter that is broken at launch is waited for."""
        specs = {spec.name: spec for spec in _own_filters(settings)}
        for spec in specs.values():
            try:
                self._mark(spec.name, self.filters(spec.name))
            except InputError as error:
                if not (self._watch and os.path.isfile(spec.name)):  # noqa: PTH113 (Path.is_file can raise)
                    raise
                self.filters.stand_in(spec, error)
                self._pin_fault(spec.name, error)
        arrange(settings, self.filters)
        self.filters.accept()
        self.verdicts.wait()
        for name, is_safe in self.verdicts.arrivals():
            if not is_safe:
                self.filters.stand_in(specs[name])

    def _show_loaded(self, scene: Scene, settings: Settings) -> None:
        """Filters are first compiled when the first scene arrives."""
        try:
            self._show(scene, settings)
        except InputError as error:
            blamed = [spec for spec in _own_filters(settings) if self.filters.is_to_blame(spec.name, error)]
            if self.scene or not (self._watch and blamed):
                raise
            self.filters.stand_in(blamed[0])
            self._pin_fault(blamed[0].name, error)
            self._show_loaded(scene, settings)

    @property
    def picture(self) -> Target | None:
        return self._drawing.picture

    @property
    def load(self) -> Load | None:
        """The scene that is on its way."""
        return self._loader.load

    @property
    def loaded(self) -> Load | None:
        """The one that brought the scene on show."""
        return self._loader.loaded

    @property
    def wanted(self) -> Settings:
        """The settings as they will be once loading ends, so that rapid presses all count."""
        return replace(self.settings, **self._loader.pending)

    @property
    def is_drawing(self) -> bool:
        return self.scene is not None and (self._drawing.has_work or self.is_playing or self.is_streaming)

    @property
    def is_streaming(self) -> bool:
        """Whether textures are on their way to the scene on show."""
        return self._streaming.preload is not None

    @property
    def is_finished(self) -> bool:
        """Whether the picture is the one asked for, complete."""
        is_drawn = self.picture is not None and self.canvas.is_done and not self.canvas.unsettled
        return is_drawn and not (self.load or self.is_streaming)

    @property
    def progress(self) -> tuple[str, float] | None:
        """What is being waited for, which may have no name yet, and how much of it is done."""
        if self.load:
            return self.load.log.activity, self.load.log.fraction
        preload = self._streaming.preload
        return (preload.activity, preload.progress) if preload else None

    @property
    def title(self) -> str:
        return f"{self.subject} - Texelscope"

    @property
    def subject(self) -> str:
        name = self.scene.name if self.scene else Path(self.settings.source).name
        labels = " vs ".join(cell.pane.label for cell in self.canvas.cells[:2])
        if layout_of(self.settings) == "grid" and len(self.canvas.cells) > 2:
            labels += f" and {len(self.canvas.cells) - 2} more"
        return " - ".join(part for part in (name, labels) if part)

    def change(self, **fields: Any) -> bool:
        """Sets fields of the settings. If they are refused, says why and keeps everything as it was."""
        try:
            self.apply(**fields)
        except InputError as error:
            self.messages.say(str(error), "error")
            return False
        return True

    def apply(self, **fields: Any) -> None:
        """Like `change`, but a refusal is raised."""
        wanted = replace(self.wanted, **fields)
        if _what_to_load(wanted) != _what_to_load(self.wanted):
            self._loader.pending |= fields
            self._loader.request(wanted)
        elif _what_to_load(replace(self.settings, **fields)) != _what_to_load(self.settings):
            # Naming the scene that is already on its way must not put its name on the old one.
            self._loader.pending |= fields
        else:
            self._show(self.scene, replace(self.settings, **fields))

    def _show(self, scene: Scene | None, settings: Settings) -> None:
        streaming, preload = self._streaming, self._streaming.preload
        try:
            panes = [cell.pane for cell in arrange(settings, self.filters)]
            if scene:
                with streaming.changing_to(scene, panes):
                    self.canvas.show(scene, settings, self.filters, streaming.meanwhile)
        except InputError:
            self.filters.reject()
            raise
        self.filters.accept()
        if self.scene and streaming.preload not in (None, preload):
            self._retreats[1:] = [(self.scene, self.settings)]
        self.scene, self.settings, self._drawn_without = scene, settings, streaming.waiting
        self._drawing.invalidate()
        if scene:
            self._follow_filters()

    def _follow_filters(self) -> None:
        """Only the filters on show have their faults and verdicts on show."""
        for name, chosen in self.filters.own.items():
            if name not in self._shown_filters():
                self.messages.unpin(name)
                self.verdicts.forget(name)
                self._held_back.discard(name)
            elif name not in self.verdicts.marked:
                self._mark(name, chosen)

    def _mark(self, name: str, chosen: Filter) -> bool:
        if "exercise" in chosen.tags:
            self.verdicts.request(name, chosen.tags["exercise"])
        return "exercise" in chosen.tags

    def _take_verdicts(self) -> bool:
        arrivals = list(self.verdicts.arrivals())
        for name, is_safe in arrivals:
            if name in self._held_back and is_safe:
                self._swap_filter(name)
            elif name in self._held_back:
                self.messages.unpin(name)
            self._held_back.discard(name)
        return bool(arrivals)

    def _shown_filters(self) -> set[str]:
        return {cell.pane.spec.name for cell in self.canvas.cells}

    def tick(self) -> bool:
        """Does one frame's work, and tells whether there is anything new to show."""
        now = self.clock()
        elapsed, self._ticked_at = now - self._ticked_at, now
        was_loading = self.load is not None
        if self.load and self._loader.advance(self.wanted, self._show_loaded):
            self._drawing.trim_heap_afterwards()
        has_news = self._take_verdicts() | self._stream(now) or was_loading
        if self._watch and now - self._polled_at >= POLL_SECONDS:
            self._polled_at = now
            self._poll(now)
        if self.is_playing and self.scene:
            moment = (self.settings.time + min(elapsed, 0.5)) % self.scene.motion.period
            self.is_playing = self.change(time=round(moment, 3))
        if not (self.scene and self._drawing.advance(now)):
            return has_news
        self._drawn_at = self.clock()
        for warning in self.device.take_warnings():
            if not is_about_stand_in(warning):
                self.messages.say(warning, "warning")
        return True

    def _stream(self, now: float) -> bool:
        """Takes in textures for a while, and tells whether it is time to show the progress."""
        if preload := self._streaming.preload:
            try:
                preload.advance(_HURRIED_UPLOAD_SECONDS if self._drawing.has_work else _UPLOAD_SECONDS)
                if preload.is_done or self._is_redraw_due(now):
                    self._show(self.scene, self.settings)
            except InputError as error:
                self._retreat(error)
            if not self.is_streaming:
                self._drawing.trim_heap_afterwards()
        self._loader.tell_warnings()
        if not self.is_streaming:
            self._retreats.clear()
            self._loader.forget_replaced()
            action, self._postponed = self._postponed, None
            if action:
                with self.messages.reporting():
                    action()
            return action is not None
        if is_due := now - self._reported_at >= _PROGRESS_SECONDS:
            self._reported_at = now
        return is_due

    def _is_redraw_due(self, now: float) -> bool:
        rest = max(_LEAST_REDRAW_SECONDS, _RESTS_PER_REDRAW * self._drawing.seconds)
        return now - self._drawn_at >= rest and self._streaming.waiting != self._drawn_without

    def _retreat(self, error: InputError) -> None:
        """Goes back to what was on show before. The first scene has nothing before it, and fails aloud."""
        if not self._retreats:
            raise error
        self.messages.say(str(error), "error")
        *others, (scene, settings) = self._retreats
        self._loader.go_back_to(scene)
        self._streaming.release()
        self._streaming, self._postponed = Streaming(self.device.textures), None
        self._show(scene, replace(settings, size=self.settings.size))
        self._retreats = others

    def once_textured(self, action: Callable[[], None], notice: str) -> None:
        """Does it now or, saying so, when no pane is waiting for its textures."""
        if self.is_streaming:
            self._postponed = action
            self.messages.say(notice)
        else:
            action()

    def wait_for_load(self, seconds: float) -> None:
        if self.load:
            wait([self.load.scene], seconds)

    def _poll(self, now: float) -> None:
        if self._loader.have_files_changed(now):
            self.reload_scene()
        for name in self._shown_filters():
            if self.filters.has_changed(name, now):
                self.reload_filter(name)

    def reload_scene(self) -> None:
        self._loader.reload(self.wanted)

    def reload_filter(self, name: str) -> None:
        """An exercise is marked first: drawing an endless loop would freeze the window."""
        try:
            fresh = self.filters.read(name)
        except InputError as error:
            self._pin_fault(name, error)
            return
        if self._mark(name, fresh):
            self._held_back.add(name)
        else:
            self.verdicts.forget(name)
            self._swap_filter(name)

    def _pin_fault(self, name: str, error: InputError) -> None:
        self.verdicts.withhold(name)  # the last good version's verdict would mislead
        state = "waiting for the fix" if name in self.filters.waiting else "showing the last good version"
        self.messages.pin(name, f"{error} ({state})")

    def _swap_filter(self, name: str) -> None:
        try:
            self.filters.reload(name, lambda: self._show(self.scene, self.settings))
        except InputError as error:
            self._pin_fault(name, error)
        else:
            self.messages.unpin(name)
            self.messages.say(f"Reloaded {Path(name).name}")

    def release(self) -> None:
        self._loader.release()
        self.verdicts.release()
        self._streaming.release()
        self.canvas.release()
