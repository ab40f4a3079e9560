"""Which channels of an OpenEXR file are its picture."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_SPELLINGS = {"RED": "R", "GREEN": "G", "BLUE": "B", "ALPHA": "A"}
_KINDS = ("RGB", "XYZ", "RG", "XY", "Y")
# Renderers' names for the finished picture, the likeliest first.
_MAIN = ("rgba", "rgb", "composite", "combined", "beauty", "finalimage", "final", "c", "ci", "main", "image")
_ALSO_MAIN = ("rgbcolor", "color", "colour", "default", "noisyimage")
_OTHER_PASS = re.compile(
    r"^(ao|n|p|z|uv|id)$|occlusion|depth|normal|position|vector|motion|velocity|crypto|mist|mask|matte|index"
    r"|shadow|diff|spec|gloss|albedo|emi[st]|direct|refl|refr|trans|sss|volume|denois"
)


class Layer(NamedTuple):
    """Channels that can be shown together. The best sorts first."""

    rank: tuple[int, int, int]
    part: int
    name: str
    channels: list[int]
    lacks_blue: bool = False

    @property
    def is_unnamed(self) -> bool:
        return self.rank[0] == 0


def layers_of(part: int, part_name: str, channel_names: Sequence[str]) -> Iterator[Layer]:
    groups: dict[str, dict[str, int]] = {}
    for index, name in enumerate(channel_names):
        layer, _, channel = name.rpartition(".")
        groups.setdefault(layer, {})[_SPELLINGS.get(channel.upper(), channel.upper())] = index
    for layer, found in groups.items():
        name = layer or part_name
        kind = next((kind for kind in _KINDS if found.keys() >= set(kind)), None)
        if kind:
            channels = [found[channel] for channel in kind + "A" if channel in found]
            rank = (*_standing(name, is_bare=not layer), _KINDS.index(kind))
            yield Layer(rank, part, name, channels, lacks_blue=len(kind) == 2)
        elif len(channel_names) == 1:
            yield Layer((5, 0, 0), part, name, [0])


def _standing(name: str, is_bare: bool) -> tuple[int, int]:
    """Parts may each have a bare R, G and B, and then only their own names tell them apart."""
    words = [re.sub(r"[^a-z]", "", word) for word in name.lower().split(".")]
    is_other = _OTHER_PASS.search(words[-1])
    if is_bare and words[-1] in ("", "subimage"):
        return 0, 0
    for place, usual in enumerate(_MAIN + _ALSO_MAIN):
        if words[-1] == usual:
            return 1 if is_bare else 3, place - (words[0] == "composite")
    return (4, 1) if is_other else (2, 0) if is_bare else (4, 0)
