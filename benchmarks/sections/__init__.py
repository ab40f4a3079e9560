"""One module for each section. Its `measure(folder)` yields rows or points, and may write into `folder`."""

from typing import NamedTuple


class Section(NamedTuple):
    on_every_driver: bool = True  # or only on the first, where the driver plays little part
    is_default: bool = True  # a default section needs no file from outside the repository


SECTIONS = {
    "quality": Section(),
    "shimmer": Section(on_every_driver=False),
    "speed": Section(),
    "lit": Section(),
    "drawing": Section(),
    "truths": Section(on_every_driver=False),
    "startup": Section(),
    "loading": Section(on_every_driver=False),
    "compressed": Section(on_every_driver=False),
    "scaling": Section(on_every_driver=False),
    "level": Section(on_every_driver=False),
    "extremes": Section(on_every_driver=False),
    "rest": Section(on_every_driver=False),
    "switches": Section(on_every_driver=False),
    "fitted": Section(is_default=False),
    "spot": Section(is_default=False),
}
