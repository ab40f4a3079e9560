"""`footprint`'s lead over the best rival, away from the standard floor."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.data import BRICKS, CHECKER, GRAVEL, SPOT, sample, standard_floor
from benchmarks.generated import cropped
from benchmarks.rows import Row
from benchmarks.scoring import score
from benchmarks.shots import footprint, load_shot, open_device
from viewer.analysis.ranking import PIXEL_FILTERS

_RIVALS = ("aniso", "ewa", "hw-aniso")


def measure(folder: Path) -> Iterator[Row]:
    checker, gravel, bricks = map(sample, (CHECKER, GRAVEL, BRICKS))
    flat = {
        "grazing camera, checker": standard_floor(checker, eye="0,0.3,0", target="-1,0,-4"),
        "steep camera, gravel": standard_floor(gravel, eye="0,4,0", target="1,0,-2"),
        "wide camera, bricks": standard_floor(bricks, eye="2,1.5,1", target="-1,0,-1", fov=80),
        "camera rolled, checker": standard_floor(checker, up="0.7,1,0.4"),
        "camera rolled, gravel": standard_floor(gravel, up="-1,1,-0.5"),
        "bricks cut to 999 x 601": standard_floor(cropped(folder, bricks, (999, 601))),
        "wood": standard_floor("wood"),
    }
    curved = {"Spot": {"source": sample(SPOT)}, "globe": {"source": "globe"}}
    specs = [*map(footprint, PIXEL_FILTERS), *_RIVALS]
    for case, options in (flat | curved).items():
        with ExitStack() as stack:
            scores = score(open_device(stack), load_shot({**options, "size": "320x180"}), specs, moving=False)
        for name in PIXEL_FILTERS:
            ours = scores[footprint(name), name].psnr
            theirs, best = max((scores[rival, name].psnr, rival) for rival in _RIVALS)
            title, detail = f"Lead against {name}: {case}", f"{ours:.1f} dB - `{best}` {theirs:.1f} dB"
            if case in flat:
                yield Row(title, ours - theirs, "at least", 5, detail, " dB")
            else:
                yield Row(title, ours - theirs, "over", 0, detail, " dB")
