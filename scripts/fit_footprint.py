"""Fits the `footprint` filter's constants against ground truth, on built-in scenes.

It searches from the shader's own values for the highest mean PSNR at no more texel reads, then scores both
sets of values on scenes that the search never saw. It prints the constants and changes no file.

    python scripts/fit_footprint.py box
    python scripts/fit_footprint.py gaussian --only BELL_WARP --start BELL_WARP=-0.4
"""

import argparse
import math
import re
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from viewer.analysis import metrics
from viewer.analysis.costs import mean_reads
from viewer.analysis.request import read_request
from viewer.analysis.truth import find_truth
from viewer.errors import InputError, OpenGLError, unknown
from viewer.glsl.filters import load_filter
from viewer.gpu.device import Device
from viewer.gpu.headless import headless_device
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.scenes import load_scene
from viewer.settings.cameras import camera_for

Constants = dict[str, float]
PREFIXES = {"box": "BOX_", "gaussian": "BELL_"}
CONSTANT = re.compile(r"^const float ((?:BOX|BELL)_\w+) = (\S+);", re.MULTILINE)
# In dB for each doubling past the budget: well above what reads can buy, so the search stays within it.
OVERSPENDING = 30.0


def floor(texture: str, eye: str, target: str, fov: int, up: str = "0,1,0") -> dict[str, object]:
    return {"source": "floor", "texture": texture, "eye": eye, "target": target, "fov": fov, "up": up}


# The lenses are long, so that small pictures have the footprints of large ones. No texture is in both sets.
FITTED = {
    "checker, to the horizon": floor("checker", "0.3,1,0.2", "3,0,-5", 24),
    "brick, grazing": floor("brick", "0,0.4,0", "0.4,0,-4", 10),
    "text, rolled": floor("text", "0,1,0", "-1.5,0,-2", 16, up="0.6,1,0"),
    "moss, from above": floor("moss", "0,3,0", "0.5,0,-1", 20),
    "paving, close": floor("paving", "0,0.5,0", "0.5,0,-0.6", 12),
    "cobble, diagonal": floor("cobble", "0,1,0", "2,0,-2", 20),
}
HELD_OUT: dict[str, dict[str, object]] = {
    "floor": {"source": "floor"},
    "crate": {"source": "crate"},
    "globe": {"source": "globe"},
    "corridor": {"source": "corridor"},
    "uv-grid, rolled": floor("uv-grid", "1,0.7,1", "-1,0,-1.5", 18, up="-0.3,1,0"),
    "wood, grazing": floor("wood", "0,0.3,0", "2,0,-1", 12),
}


class Result(NamedTuple):
    psnr: float
    reads: float


def committed(aim: str) -> Constants:
    found = CONSTANT.findall(load_filter("footprint").path.read_text(encoding="utf-8"))
    return {name: float(value) for name, value in found if name.startswith(PREFIXES[aim])}


def write_tunable(folder: Path) -> Path:
    """The shader with a parameter for each constant, so that one compiled program tries every value."""

    def parameter(match: re.Match[str]) -> str:
        name = match[1].lower()
        return f"// @float {name} {match[2]} -1e6..1e6\n#define {match[1]} param_{name}\n"

    path = folder / "tunable.glsl"
    text = load_filter("footprint").path.read_text(encoding="utf-8")
    path.write_text(CONSTANT.sub(parameter, text), encoding="utf-8")
    return path


@dataclass(frozen=True)
class Case:
    """One view, with its truth, that scores constants as `compare` scores a filter."""

    device: Device
    shot: Shot
    truth: np.ndarray
    scored: np.ndarray

    def score(self, constants: Constants) -> Result:
        given = {name.lower().replace("_", "-"): value for name, value in constants.items()}
        parameters = tuple((dict(self.shot.pane.parameters) | given).items())
        shot = replace(self.shot, pane=replace(self.shot.pane, parameters=parameters))
        errors = metrics.error(metrics.encoded(render_shot(self.device, shot), False), self.truth)
        reads = mean_reads(self.device, shot, self.scored)
        return Result(metrics.psnr(errors, self.scored), reads or math.inf)


def stage(device: Device, options: dict[str, object]) -> Case:
    request = read_request(options)
    settings, (pane,) = request.settings, request.panes
    scene = load_scene(settings, LoadLog())
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    shot = Shot(scene, request.truth, camera, settings.size)
    truth = find_truth(device, shot, False, lambda done: None)
    return Case(device, replace(shot, pane=pane), truth.stills[pane.look.pixel_filter], truth.scored)


def mean_result(results: Sequence[Result]) -> Result:
    return Result(*np.mean(results, axis=0).tolist())


def evolve(
    loss: Callable[[np.ndarray], float], count: int, step: float, seed: int
) -> Iterator[tuple[float, np.ndarray]]:
    """The lowest loss so far and its place, after each generation of a search that starts from zeros.

    CMA-ES with a diagonal covariance, which learns in far fewer tries than a full one. The losses have steps
    wherever a tap is added, so gradients would mislead.
    """
    random, size = np.random.default_rng(seed), 4 + int(3 * math.log(count + 2))
    weights = math.log(size // 2 + 0.5) - np.log(np.arange(size // 2) + 1)
    weights /= weights.sum()
    parents = 1 / (weights @ weights)
    path_rate = (parents + 2) / (count + parents + 5)
    shape_rate = 2 * (parents - 2 + 1 / parents) / ((count + 2) ** 2 + parents) * (count + 2) / 3
    usual_length = math.sqrt(count) * (1 - 1 / (4 * count) + 1 / (21 * count**2))
    centre, path, variances = np.zeros(count), np.zeros(count), np.ones(count)
    best = loss(centre), centre
    while True:
        draws = random.standard_normal((size, count))
        places = centre + step * np.sqrt(variances) * draws
        losses = [loss(place) for place in places]
        chosen = np.argsort(losses)[: len(weights)]
        centre = weights @ places[chosen]
        path = (1 - path_rate) * path + math.sqrt(path_rate * (2 - path_rate) * parents) * (
            weights @ draws[chosen]
        )
        step *= math.exp(path_rate / (1 + path_rate) * (np.linalg.norm(path) / usual_length - 1))
        variances *= 1 - shape_rate + shape_rate * (weights @ draws[chosen] ** 2)
        best = min(best, (losses[chosen[0]], places[chosen[0]]), (loss(centre), centre), key=lambda x: x[0])
        yield best


def fit(cases: list[Case], start: Constants, budget: float, arguments: argparse.Namespace) -> Constants:
    free = arguments.only or list(start)

    def constants_at(place: np.ndarray) -> Constants:
        # By factors, so that one step suits every constant; rounded as they will be printed.
        scaled = zip(free, np.exp(place), strict=True)
        return start | {name: float(f"{start[name] * factor:.3g}") for name, factor in scaled}

    def loss(place: np.ndarray) -> float:
        psnr, reads = mean_result([case.score(constants_at(place)) for case in cases])
        return OVERSPENDING * max(math.log2(reads / budget), 0) - psnr

    place, search = np.zeros(len(free)), evolve(loss, len(free), arguments.step, arguments.seed)
    for generation in range(1, arguments.generations + 1):
        lowest, place = next(search)
        print(f"generation {generation} of {arguments.generations}: {-lowest:.2f} dB", file=sys.stderr)
    return constants_at(place)


def print_scores(title: str, cases: dict[str, Case], before: Constants, after: Constants) -> None:
    rows = {name: (case.score(before), case.score(after)) for name, case in cases.items()}
    olds, news = zip(*rows.values(), strict=True)
    rows[f"{title} mean"] = mean_result(olds), mean_result(news)
    print(f"\n{title:26}{'dB before':>10}{'after':>8}{'reads before':>15}{'after':>8}")
    for name, (old, new) in rows.items():
        print(f"{name:26}{old.psnr:10.2f}{new.psnr:8.2f}{old.reads:15.1f}{new.reads:8.1f}")


def run(arguments: argparse.Namespace) -> None:
    shipped = committed(arguments.aim)
    start = shipped | dict(arguments.start)
    for name in (*start, *arguments.only):
        if name not in shipped:
            raise unknown(f"{arguments.aim} constant", name, shipped)
    with tempfile.TemporaryDirectory() as folder, headless_device() as device:
        common = {
            "filter": write_tunable(Path(folder)),
            "pixel_filter": arguments.aim,
            "size": arguments.size,
            "samples": arguments.samples,
        }
        fitted, held_out = (
            {name: stage(device, views[name] | common) for name in list(views)[: arguments.scenes]}
            for views in (FITTED, HELD_OUT)
        )
        budget = mean_result([case.score(shipped) for case in fitted.values()]).reads
        found = fit(list(fitted.values()), start, budget, arguments)
        print(f"// {device.name}, {device.ctx.info['GL_VERSION']}")
        for name, value in found.items():
            print(f"const float {name} = {value};  // from {start[name]}")
        print_scores("Fitted", fitted, start, found)
        print_scores("Held-out", held_out, start, found)


def assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    if not 0 < abs(float(value)) < 1000:
        raise argparse.ArgumentTypeError(f"{name} must be within 1000 and not 0: the search scales it")
    return name, float(value)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("aim", choices=PREFIXES, help="the pixel filter whose constants are fitted")
    add("--only", action="append", default=[], metavar="NAME", help="fit this one alone; may be repeated")
    add("--start", action="append", default=[], type=assignment, metavar="NAME=VALUE", help="may be repeated")
    add("--generations", type=int, default=30, help="default: %(default)s")
    add("--step", type=float, default=0.1, help="the first steps, as a log factor; default: %(default)s")
    add("--seed", type=int, default=0, help="default: %(default)s")
    add("--size", default="96x54", help="of each picture; default: %(default)s")
    add("--samples", default="512", help="for the truth; default: %(default)s")
    add("--scenes", type=int, choices=range(1, len(FITTED) + 1), help="use only this many of each set")
    arguments = parser.parse_args(words)
    if not 0 < arguments.step <= 1 or min(arguments.seed, arguments.generations) < 0:
        parser.error("--step must be above 0 and at most 1; --seed and --generations cannot be negative")
    try:
        run(arguments)
    except (InputError, OpenGLError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
