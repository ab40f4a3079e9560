from dataclasses import replace

import pytest

from viewer.gpu.timers import Timer
from viewer.loaders.log import LoadLog
from viewer.rendering.canvas import Canvas
from viewer.rendering.scenes import load_scene
from viewer.settings.records import Settings, Spec


class Gpu:
    """Does its queued work only when waited for. The clock is in seconds, and work in milliseconds."""

    def __init__(self, answer, name="a GPU"):
        self.now, self.queued, self.answer = 0.0, 500.0, answer
        self.info = {"GL_RENDERER": name}

    def draw(self, work):
        self.now += 0.003  # Python's own time
        self.queued += work
        self.elapsed = self.answer(work) * 1e6 % 2**32

    def finish(self):
        self.now, self.queued = self.now + self.queued / 1000, 0.0

    def query(self, time):
        return self

    def __enter__(self):
        pass

    def __exit__(self, *_):
        pass


@pytest.mark.parametrize(
    ("answer", "work", "expected"),
    [
        (lambda work: work, 20, 20),
        (lambda work: 0, 20, 23),
        (lambda work: 4294, 20, 23),
        (lambda work: work, 5000, 5003),
    ],
    ids=["a query", "no answer", "nonsense", "overflow"],
)
def test_the_time_is_the_drawings_own_and_waits_for_the_gpu(answer, work, expected):
    gpu = Gpu(answer)
    assert Timer(gpu, lambda: gpu.now).milliseconds(lambda: gpu.draw(work)) == pytest.approx(expected)


def test_llvmpipe_is_timed_by_the_clock_since_its_query_misses_most_of_the_work():
    gpu = Gpu(lambda work: work / 10, "llvmpipe (LLVM 15.0.6, 256 bits)")
    assert Timer(gpu, lambda: gpu.now).milliseconds(lambda: gpu.draw(20)) == pytest.approx(23)


def test_both_sides_of_a_wipe_show_a_whole_pictures_time(device, monkeypatch):
    def a_millisecond_a_pixel(draw):
        draw()
        return float(device.ctx.fbo.scissor[2] * device.ctx.fbo.scissor[3])

    monkeypatch.setattr(device.timer, "milliseconds", a_millisecond_a_pixel)
    settings = Settings(filter=Spec("nearest"), versus=Spec("hw-nearest"), size=(20, 10), split=0.1)
    scene, canvas = load_scene(settings, LoadLog()), Canvas(device)
    canvas.show(scene, settings)
    canvas.advance()
    assert canvas.retime()
    canvas.advance()
    assert [image.milliseconds for image in canvas.images] == [200, 200]
    assert not canvas.retime()

    canvas.show(scene, replace(settings, fov=30.0))
    canvas.advance()
    assert [image.region.width for image in canvas.images] == [2, 18]
    assert [image.milliseconds for image in canvas.images] == [200, 200]
    canvas.release()
