"""Running a student's filter on lookups of ours, and noticing when it has the work done for it."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import moderngl
import numpy as np

from viewer import paths
from viewer.analysis.exercises.lookups import Lookups, Size, level_sizes
from viewer.errors import InputError
from viewer.glsl.assembly import assemble, explain, is_uniform, parameter_uniform
from viewer.glsl.filters import Filter
from viewer.glsl.includes import Line
from viewer.gpu.device import Device
from viewer.gpu.programs import Program
from viewer.rendering.needs import need_of

Pattern = Callable[[Size], list[np.ndarray]]
_MAIN = "passes/exercise.frag"
_FUNCTION = re.compile(r"\w+ (\w+)\(.*\) \{\s*")
_FOR = re.compile(r"(\bfor\s*\([^;{}#]*;)([^;{}#]*);")
_MOST_ROUNDS = 60_000  # for one lookup
_ROUNDS = 4
# llvmpipe answers for one level in all of a group of pixels, and here each has a level of its own.
_TEXTURE_SIZE = "#define textureSize(image, level) max(textureSize(image, 0) >> (level), 1)"
_OFF = ("POWER_OF_TWO", "LEVEL_IS_FIXED", "REBASED", "BORROWS", "BIASED", "GAUSSIAN_PIXELS", "TRACING")
_DEFINES = {
    **dict.fromkeys((*_OFF, "HARDWARE", "CLAMPS_TILES"), False),
    **{"WRAP_S": -1, "WRAP_T": -1, "MAP_COUNT": 1, "RAY_DERIVATIVES": True, "READS_TEXELS": True},
}


class EndlessLoopError(Exception):
    """One of the filter's loops had to be cut short."""


def _text(lines: list[Line]) -> str:
    return "".join(f"{line.code}\n" for line in lines)


def _counting_rounds(source: str, secret: str) -> str:
    """Gives every loop a way out. A compiler may drop one that has none, or crash on it."""
    goes_on = f"++rounds_{secret} < {_MOST_ROUNDS}"
    source = _FOR.sub(lambda loop: f"{loop[1]}({loop[2].strip() or 'true'}) && {goes_on};", source)
    return source.replace("\n", f"\n#define while(condition) while ((condition) && {goes_on})\n", 1)


class Bench:
    """The filter, compiled with a tripwire in each barred function and a private sampler under `texel`."""

    def __init__(self, device: Device, chosen: Filter, barred: tuple[str, ...]) -> None:
        self._device, self._ctx = device, device.ctx
        # No file can hold its own digest, so the filter cannot name what ends in this.
        self._secret = hashlib.sha256(repr([line.code for line in chosen.lines]).encode()).hexdigest()[:16]
        self._wires: list[str] = []
        self.borrowed: str | None = None  # what the filter has called, of what is barred
        defaults = {name: parameter.default for name, parameter in chosen.parameters.items()}
        constants = {name: value for name, value in defaults.items() if not is_uniform(chosen, name)}
        need = need_of(chosen)
        defines = _DEFINES | {"NEEDED_FIELDS": need.fields if need else ""}
        lines = self._wired(assemble(_MAIN, defines, chosen, constants), chosen, barred)
        vertex = _text(assemble("passes/screen.vert", {}))
        # Counting rounds can garble a loop that is written in macros. The plain text has the last word.
        for fragment in (_counting_rounds(_text(lines), self._secret), _text(lines)):
            try:
                program = self._ctx.program(vertex_shader=vertex, fragment_shader=fragment)
                break
            except moderngl.Error as error:
                log = str(error)
        else:
            raise InputError(explain(log, lines, chosen))
        self._program = Program(self._ctx, program)
        self._program.set({parameter_uniform(name): value for name, value in defaults.items()})
        units = {f"texels_{self._secret}": 0, "marked_map.image": 1, "marked_lookups": 2}
        self._program.set({**units, "marked_rounds": _ROUNDS})

    def _wired(self, lines: list[Line], chosen: Filter, barred: tuple[str, ...]) -> list[Line]:
        """Only the project's own lines change, so no macro or name of the student's can matter."""
        shaders, resolved = paths.SHADERS.resolve(), cache(Path.resolve)
        wired = []
        for line in lines:
            code, file = line.code, resolved(line.file)
            if file.is_relative_to(shaders) and line.file != chosen.path:
                code = code.replace("texelFetch(tex.image", "texelFetch(texels_SECRET")
                function = _FUNCTION.fullmatch(code)
                is_filter = file.parent.name == "filters"
                if function and (is_filter or function[1] in barred):
                    name = f"the built-in filter {file.stem}" if is_filter else f"{function[1]}()"
                    is_library = not is_filter and function[1] != "tap"
                    self._wires.append(f"the library's {name}" if is_library else name)
                    code += f" if (called_SECRET == 0.0) called_SECRET = {len(self._wires)}.0;"
                code = code.replace("SECRET", self._secret)
            wired.append(line._replace(code=code))
        declarations = f"uniform sampler2D texels_{self._secret}; float called_{self._secret} = 0.0;"
        declarations += f" int rounds_{self._secret} = 0;"
        return [
            wired[0],
            *(wired[0]._replace(code=code) for code in (declarations, _TEXTURE_SIZE)),
            *wired[1:],
        ]

    def _upload(self, size: Size, pattern: Pattern) -> moderngl.Texture:
        raw = self._device.textures.raw
        texture = raw.pyramid(level_sizes(size), "rgba32f")
        for level, texels in enumerate(pattern(size)):
            raw.write(texture, level, (0, 0), texels)
        return texture

    def run(self, lookups: Lookups, pattern: Pattern, decoy: Pattern | None = None) -> np.ndarray:
        """RGBA for each lookup. With a decoy, that is what `tex.image` holds."""
        colors = np.zeros((len(lookups), 4))
        for width, height in np.unique(lookups.size, axis=0).tolist():
            size = width, height
            textures = [self._upload(size, each) for each in (pattern, decoy or pattern)]
            self._program.set({"marked_map.size": size, "marked_map.last": len(level_sizes(size)) - 1})
            for wrap in np.unique(lookups.wrap, axis=0).tolist():
                rows = (lookups.size == size).all(1) & (lookups.wrap == wrap).all(1)
                self._program.set({"marked_map.wrap": tuple(wrap)})
                try:
                    colors[rows] = self._draw(lookups[rows], textures)
                except EndlessLoopError:
                    _release(*textures)
                    raise
            _release(*textures)
        return colors

    def _draw(self, lookups: Lookups, textures: list[moderngl.Texture]) -> np.ndarray:
        ctx, count = self._ctx, len(lookups)
        rows = np.array([lookups.uv, lookups.step_x / lookups.size, lookups.step_y / lookups.size], "f4")
        data = ctx.texture((count, 3), 2, rows.tobytes(), dtype="f4")
        outputs = [ctx.texture((2 * count, 2), 4, dtype="f4") for _ in range(2)]
        target = ctx.framebuffer(outputs)
        ctx.clear_samplers(0, 3)
        for unit, texture in enumerate([*textures, data]):
            texture.use(unit)
        target.use()
        target.clear()
        ctx.enable_only(moderngl.NOTHING)
        self._program.fill_viewport()
        colors, facts = (
            np.frombuffer(each.read(), "f4").reshape(2, count, 2, 4)[0, :, 0] for each in outputs
        )
        _release(target, data, *outputs)
        called, doubled, is_drawn, rounds = facts.T
        if rounds.max() >= _MOST_ROUNDS or (doubled[is_drawn == 1] != 2**_ROUNDS).any():
            raise EndlessLoopError
        if called.any():
            self.borrowed = self._wires[int(called.max()) - 1]
        return np.where(is_drawn[:, None] == 1, colors, np.nan)

    def close(self) -> None:
        self._program.release()


def _release(*objects: moderngl.Texture | moderngl.Framebuffer) -> None:
    for each in objects:
        each.release()
