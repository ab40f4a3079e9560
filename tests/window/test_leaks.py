from benchmarks.glnames import count_objects
from viewer.settings.records import Spec

LAP = (
    {"source": "crate"},
    {"filter": Spec("sat")},
    {"texture": "checker"},
    {"filter": Spec("bilinear", (("ssaa", "2"),))},
    {"source": "quad"},
    {"filter": Spec("trilinear")},
    {"texture": None},
)


def test_the_count_sees_an_object_that_is_not_released(headless_window):
    ctx = headless_window(source="quad").session.device.ctx
    before = count_objects(ctx)
    texture = ctx.texture((1, 1), 4)
    assert count_objects(ctx) == {**before, "Texture": before["Texture"] + 1}
    texture.release()
    assert count_objects(ctx) == before


def test_switching_scenes_textures_and_filters_leaves_no_objects_behind(headless_window):
    window = headless_window(source="quad", filter="trilinear")
    counts = []
    for _ in range(3):
        for change in LAP:
            assert window.session.change(**change)
            window.settle()
            assert all(getattr(window.session.settings, key) == value for key, value in change.items())
        counts.append(count_objects(window.session.device.ctx))
    assert counts[2] == counts[1]
