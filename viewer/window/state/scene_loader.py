"""Bringing in the next scene while the old one stays on show."""

from collections.abc import Callable
from typing import Any

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.rendering.layouts import arrange
from viewer.rendering.preload import Preload
from viewer.scene.scene import Scene
from viewer.settings.records import Settings
from viewer.window.state.catalogue import Catalogue
from viewer.window.state.filter_cache import FilterCache
from viewer.window.state.loading import Load
from viewer.window.state.messages import Messages
from viewer.window.state.watching import Watcher

Show = Callable[[Scene, Settings], None]  # raises InputError if it refuses them
_UPLOAD_SECONDS = 0.08
_SCENE_TOPIC = "the scene"


class SceneLoader:
    """Runs one load at a time, and watches the files of the last good one. Only the first may fail aloud."""

    def __init__(self, device: Device, filters: FilterCache, messages: Messages) -> None:
        self.load: Load | None = None
        self.pending: dict[str, Any] = {}  # the changes to the settings that wait for `load`
        self.catalogue = Catalogue()
        self._device, self._filters, self._messages = device, filters, messages
        self.loaded: Load | None = None
        self._watcher = Watcher()
        self._replaced: dict[Scene, tuple[Load, Watcher]] = {}  # for as long as the window may go back
        self._told: set[str] = set()  # the warnings of `loaded`

    def request(self, wanted: Settings) -> None:
        """A model that has been read already, or is being read, is not read again."""
        same_source = (load for load in (self.load, self.loaded) if load and load.source == wanted.source)
        self._start(Load(wanted, next(same_source, None)))

    def reload(self, wanted: Settings) -> None:
        good = self.loaded if self.loaded and self.loaded.source == wanted.source else None
        self._start(Load(wanted, good=good))

    def have_files_changed(self, now: float) -> bool:
        return not self.load and self._watcher.has_settled(now)

    def advance(self, wanted: Settings, show: Show) -> bool:
        """Does one frame's share of the load, and tells whether that has ended it, well or badly."""
        if not (self.load and self.load.scene.done() and self._has_preloaded(self.load, wanted)):
            return False
        load = self.load
        self._finish(load, wanted, show)
        load.abandon()
        return True

    def _has_preloaded(self, load: Load, wanted: Settings) -> bool:
        """True also after a fault, which showing the scene will then meet again and report."""
        # Another model shows at once. New textures for the one on show replace the old ones all together.
        if self.loaded is None or self.loaded.source != load.source:
            return True
        try:
            if load.preload is None:
                panes = [cell.pane for cell in arrange(wanted, self._filters)]
                load.preload = Preload(self._device.textures, load.scene.result(), panes)
            load.preload.advance(_UPLOAD_SECONDS)
        except InputError:
            load.abandon()
            return True
        load.log.progress(load.preload.activity, load.preload.progress)
        return load.preload.is_done

    def _start(self, load: Load) -> None:
        if self.load:
            self.load.abandon()
        self.load = load

    def _finish(self, load: Load, wanted: Settings, show: Show) -> None:
        earlier = self.loaded
        is_reload = earlier is not None and not self.pending
        self.load, self.pending = None, {}
        if is_reload:
            self._watcher.add(load.files)
        try:
            scene = load.scene.result()
            if earlier and is_reload:
                load.check_as_whole_as(earlier)
            show(scene, wanted)
        except InputError as error:
            if earlier is None:
                raise
            if is_reload:
                self._messages.pin(_SCENE_TOPIC, f"{error} (showing the last good version)")
            else:
                self._messages.say(str(error), "error")
                self.catalogue.forget(load, wanted)
            return
        if earlier:
            self._replaced[earlier.scene.result()] = earlier, self._watcher
        self.loaded = load
        self._messages.unpin(_SCENE_TOPIC)
        if earlier and earlier.original is load.original:
            self._watcher.add(load.files)
        elif is_reload:
            self._messages.say(f"Reloaded {scene.name}")
        else:
            self._watcher = Watcher(load.files)
        self.catalogue.add(wanted)
        self.tell_warnings()

    def tell_warnings(self) -> None:
        """Those not yet told. A damaged image may be found only when it is decoded."""
        if self.loaded is None:
            return
        warnings = self.loaded.warnings
        for warning in warnings:
            if warning not in self._told:
                self._messages.say(warning, "warning")
                self.loaded.forget_description()
        self._told = set(warnings)

    def go_back_to(self, scene: Scene) -> None:
        """The textures of the scene that replaced this one have failed."""
        if self.loaded and scene in self._replaced:
            if self.loaded.source != self._replaced[scene][0].source:
                self.catalogue.forget_source(self.loaded.source)
            self.loaded, self._watcher = self._replaced.pop(scene)
            self._told = set(self.loaded.warnings)

    def forget_replaced(self) -> None:
        self._replaced.clear()

    def release(self) -> None:
        if self.load:
            self.load.abandon()
