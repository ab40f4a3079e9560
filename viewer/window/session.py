"""What the window shows, and the one way in which that changes. No glfw or ImGui is in here."""

import time
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from pathlib import Path
from typing import Any

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import arrange, layout_of
from viewer.rendering.preload import Preload
from viewer.rendering.scenes import replaced_maps
from viewer.scene.scene import Scene
from viewer.settings.records import Settings
from viewer.window.filter_cache import FilterCache
from viewer.window.heap import trim_heap
from viewer.window.live_scores import LiveScores
from viewer.window.loading import Load
from viewer.window.messages import Messages
from viewer.window.watching import Watcher

POLL_SECONDS = 0.15
_DRAW_SECONDS = 0.03
_GAP_SECONDS = 0.4
_LIGHT_SSAA = 2, 3
_UPLOAD_SECONDS = 0.08
_SCENE_TOPIC = "the scene"


def _needs(settings: Settings) -> tuple[object, ...]:
    return settings.source, replaced_maps(settings)


class Session:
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
        self.canvas = Canvas(device)
        self.picture: Target | None = None
        self.filters = FilterCache()
        self.messages = Messages(warn, clock)
        self.scores = LiveScores()
        self.is_playing = False
        self.twin_of: dict[str, str] = {}  # where H goes back to
        # What N and T step through. The user's own files join once they have loaded.
        self.sources: list[str] = list(builtin_scenes())
        self.textures: list[str | None] = [
            None,
            *(n for n, e in builtin_textures().items() if "use" not in e),
        ]
        self._watch = watch
        self._watcher = Watcher()
        self._ticked_at = self._polled_at = clock()
        self._is_stale = False
        self._is_untimed = False
        self._is_untrimmed = False  # a load has left freed memory on the heap
        self._pending: dict[str, Any] = {}  # the changes that wait for `load`
        self._loaded: Load | None = None
        arrange(settings, self.filters)
        self.filters.accept()
        self.load: Load | None = Load(settings)

    @property
    def wanted(self) -> Settings:
        """The settings as they will be once loading ends, so that rapid presses all count."""
        return replace(self.settings, **self._pending)

    @property
    def is_drawing(self) -> bool:
        return self.scene is not None and (self._is_stale or self._is_untimed or self.is_playing)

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
        if _needs(wanted) != _needs(self.wanted):
            self._pending |= fields
            same_source = (
                load for load in (self.load, self._loaded) if load and load.source == wanted.source
            )
            self._start(Load(wanted, next(same_source, None)))
        elif _needs(replace(self.settings, **fields)) != _needs(self.settings):
            # Naming the scene that is already on its way must not put its name on the old one.
            self._pending |= fields
        else:
            self._show(self.scene, replace(self.settings, **fields))

    def _show(self, scene: Scene | None, settings: Settings) -> None:
        try:
            if scene:
                self.canvas.show(scene, settings, self.filters)
            else:
                arrange(settings, self.filters)
        except InputError:
            self.filters.reject()
            raise
        self.filters.accept()
        self.scene, self.settings, self._is_stale = scene, settings, True
        # A resize has just released the old picture.
        self.picture = None
        for name in set(self.filters.own) - self._shown_filters():
            self.messages.unpin(name)

    def _shown_filters(self) -> set[str]:
        return {cell.pane.spec.name for cell in self.canvas.cells}

    def tick(self) -> bool:
        """Does one frame's work, and tells whether there is anything new to show."""
        now = self.clock()
        elapsed, self._ticked_at = now - self._ticked_at, now
        was_loading = self.load is not None
        if self.load and self.load.scene.done() and self._has_preloaded(self.load):
            self._finish_load(self.load)
            self._is_untrimmed = True
        if self._watch and now - self._polled_at >= POLL_SECONDS:
            self._polled_at = now
            self._poll(now)
        if self.is_playing and self.scene:
            moment = (self.settings.time + min(elapsed, 0.5)) % self.scene.motion.period
            self.is_playing = self.change(time=round(moment, 3))
        # A frame after the picture is done, so that it shows without waiting for a second drawing.
        if self._is_untimed and not self._is_stale:
            self._is_untimed, self._is_stale = False, self.canvas.retime()
        if not (self.scene and self._is_stale):
            return was_loading
        self.canvas.advance(_DRAW_SECONDS)
        self._fill_gaps(now + _GAP_SECONDS)
        self.picture = self.canvas.compose()
        self._is_stale, self._is_untimed = not self.canvas.is_done, True
        self.scores.update(self.canvas, now)
        # Only after a drawing has the driver let go of the old scene.
        if self._is_untrimmed:
            self._is_untrimmed = False
            trim_heap()
        for warning in self.device.take_warnings():
            self.messages.say(warning, "warning")
        return True

    def _fill_gaps(self, deadline: float) -> None:
        """Light supersampling has no preview under its tiles, so in motion only the first would ever show."""
        for cell, image in zip(self.canvas.cells, self.canvas.images, strict=True):
            if cell.pane.look.ssaa in _LIGHT_SSAA and cell.pane.repeats == 1:
                while not image.is_done and self.clock() < deadline:
                    image.step()

    def wait_for_load(self, seconds: float) -> None:
        if self.load:
            wait([self.load.scene], seconds)

    def _has_preloaded(self, load: Load) -> bool:
        """True also after a fault, which showing the scene will then meet again and report."""
        try:
            if load.preload is None:
                panes = [cell.pane for cell in arrange(self.wanted, self.filters)]
                load.preload = Preload(self.device.textures, load.scene.result(), panes)
            load.preload.advance(_UPLOAD_SECONDS)
        except InputError:
            load.abandon()
            return True
        load.log.progress("Making mip levels", load.preload.progress)
        return load.preload.is_done

    def _start(self, load: Load) -> None:
        if self.load:
            self.load.abandon()
        self.load = load

    def _finish_load(self, load: Load) -> None:
        wanted, earlier = self.wanted, self._loaded
        is_reload = earlier is not None and not self._pending
        self.load, self._pending = None, {}
        if is_reload:
            self._watcher.add(load.files)
        try:
            scene = load.scene.result()
            if earlier and is_reload:
                load.check_as_whole_as(earlier)
            self._show(scene, wanted)
        except InputError as error:
            if earlier is None:
                raise
            if is_reload:
                self.messages.pin(_SCENE_TOPIC, f"{error} (showing the last good version)")
            else:
                self.messages.say(str(error), "error")
                self._forget(load, wanted)
            return
        self._loaded = load
        self.messages.unpin(_SCENE_TOPIC)
        if earlier and earlier.bare is load.bare:
            self._watcher.add(load.files)
        elif is_reload:
            self.messages.say(f"Reloaded {scene.name}")
        else:
            self._watcher = Watcher(load.files)
        if wanted.source not in self.sources:
            self.sources.append(wanted.source)
        if wanted.texture not in self.textures:
            self.textures.append(wanted.texture)
        for warning in load.warnings:
            if not earlier or warning not in earlier.warnings:
                self.messages.say(warning, "warning")

    def _forget(self, failed: Load, wanted: Settings) -> None:
        """Takes a file that no longer loads out of its cycle, which would otherwise stick there."""
        if failed.bare.exception():
            self.sources = [s for s in self.sources if s != wanted.source or s in builtin_scenes()]
        elif failed.scene.exception() and wanted.texture and wanted.texture not in builtin_textures():
            self.textures = [texture for texture in self.textures if texture != wanted.texture]

    def _poll(self, now: float) -> None:
        if not self.load and self._watcher.has_settled(now):
            self.reload_scene()
        for name in self._shown_filters():
            if self.filters.has_changed(name, now):
                self.reload_filter(name)

    def reload_scene(self) -> None:
        self._start(Load(self.wanted))

    def reload_filter(self, name: str) -> None:
        try:
            self.filters.reload(name, lambda: self._show(self.scene, self.settings))
        except InputError as error:
            self.messages.pin(name, f"{error} (showing the last good version)")
        else:
            self.messages.unpin(name)
            self.messages.say(f"Reloaded {Path(name).name}")

    def release(self) -> None:
        if self.load:
            self.load.abandon()
        self.canvas.release()
