"""The OpenGL calls that moderngl lacks. The only module that reaches into its private loader."""

import ctypes
from collections.abc import Iterable
from typing import Any

import moderngl
import numpy as np

from viewer.scene.material import MagFilter, MinFilter, Wrap

_TEXTURE_2D, _TEXTURE_3D, _TEXTURE_ARRAY, _TEXTURE0 = 0x0DE1, 0x806F, 0x8C1A, 0x84C0
_MAG_FILTER, _MIN_FILTER, _WRAP_S, _WRAP_T, _WRAP_R = 0x2800, 0x2801, 0x2802, 0x2803, 0x8072
_MAX_LEVEL, _UNPACK_ALIGNMENT = 0x813D, 0x0CF5
_WRAPS = {"repeat": 0x2901, "mirror": 0x8370, "clamp": 0x812F, "border": 0x812D}
_FILTERS = {
    "nearest": 0x2600,
    "linear": 0x2601,
    "nearest-mipmap-nearest": 0x2700,
    "linear-mipmap-nearest": 0x2701,
    "nearest-mipmap-linear": 0x2702,
    "linear-mipmap-linear": 0x2703,
}
_LAYOUTS = {1: 0x1903, 2: 0x8227, 4: 0x1908}
_TYPES = {"uint8": 0x1401, "float32": 0x1406, "uint32": 0x8368}  # the last is a whole "rgb10" texel
# Internal format, channels and bytes a texel.
FORMATS = {
    "rgba32f": (0x8814, 4, 16),
    "rgba16f": (0x881A, 4, 8),
    "rgba8": (0x8058, 4, 4),
    "srgb8": (0x8C43, 4, 4),
    "rgb10": (0x8059, 4, 4),
    "rg8": (0x822B, 2, 2),
    "r8": (0x8229, 1, 1),
    "rgba16": (0x805B, 4, 8),
    "rg16": (0x822C, 2, 4),
    "r16": (0x822A, 1, 2),
    "r16f": (0x822D, 1, 2),
}
_PROTOTYPE = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)


class RawGL:
    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self._functions: dict[str, Any] = {}

    def _call(self, name: str, *integers: int, data: np.ndarray | None = None, pointer: bool = False) -> None:
        if name not in self._functions:
            address = self._ctx.mglo._context.load_opengl_function(name)
            types = [ctypes.c_int] * len(integers) + [ctypes.c_void_p] * pointer
            self._functions[name] = _PROTOTYPE(None, *types)(address)
        self._functions[name](*integers, *[None if data is None else data.ctypes.data] * pointer)

    def _bind(self, texture: moderngl.Texture | moderngl.TextureArray) -> None:
        target = _TEXTURE_ARRAY if isinstance(texture, moderngl.TextureArray) else _TEXTURE_2D
        self._call("glActiveTexture", _TEXTURE0 + self._ctx.default_texture_unit)
        self._call("glBindTexture", target, texture.glo)

    def pyramid(self, sizes: list[tuple[int, int]], storage: str) -> moderngl.Texture:
        """A texture with these levels, left unwritten. `build_mipmaps` would spend time filling them."""
        internal, channels, _ = FORMATS[storage]
        # moderngl only lends the name and the release; it still believes the size to be 1 x 1.
        texture = self._ctx.texture((1, 1), channels)
        self._bind(texture)
        # Told first, the driver allocates the whole chain once.
        self._call("glTexParameteri", _TEXTURE_2D, _MIN_FILTER, _FILTERS["linear-mipmap-linear"])
        self._call("glTexParameteri", _TEXTURE_2D, _MAX_LEVEL, len(sizes) - 1)
        for level, size in enumerate(sizes):
            layout = _LAYOUTS[channels], _TYPES["uint8"]
            self._call("glTexImage2D", _TEXTURE_2D, level, internal, *size, 0, *layout, pointer=True)
        if channels == 1:
            texture.swizzle = "RRRR"
        return texture

    def layered(self, sizes: list[tuple[int, int]], storage: str, layers: int) -> moderngl.TextureArray:
        """As `pyramid`, with this many layers on every level."""
        internal, channels, _ = FORMATS[storage]
        texture = self._ctx.texture_array((1, 1, 1), channels)
        self._bind(texture)
        self._call("glTexParameteri", _TEXTURE_ARRAY, _MIN_FILTER, _FILTERS["linear-mipmap-linear"])
        self._call("glTexParameteri", _TEXTURE_ARRAY, _MAX_LEVEL, len(sizes) - 1)
        for level, size in enumerate(sizes):
            shape = internal, *size, layers, 0, _LAYOUTS[channels], _TYPES["uint8"]
            self._call("glTexImage3D", _TEXTURE_ARRAY, level, *shape, pointer=True)
        if channels == 1:
            texture.swizzle = "RRRR"
        return texture

    def volume(self, levels: Iterable[np.ndarray], storage: str) -> moderngl.Texture3D:
        """Each level is float32, z x y x x x 4."""
        texture = self._ctx.texture3d((1, 1, 1), 4)
        self._call("glActiveTexture", _TEXTURE0 + self._ctx.default_texture_unit)
        self._call("glBindTexture", _TEXTURE_3D, texture.glo)
        self._call("glTexParameteri", _TEXTURE_3D, _MIN_FILTER, _FILTERS["linear-mipmap-linear"])
        self._call("glTexParameteri", _TEXTURE_3D, _MAX_LEVEL, 16)
        for level, texels in enumerate(levels):
            shape = FORMATS[storage][0], *texels.shape[2::-1], 0, _LAYOUTS[4], _TYPES["float32"]
            self._call(
                "glTexImage3D", _TEXTURE_3D, level, *shape, data=np.ascontiguousarray(texels), pointer=True
            )
        return texture

    def write(
        self,
        texture: moderngl.Texture | moderngl.TextureArray,
        level: int,
        at: tuple[int, int],
        texels: np.ndarray,
        layer: int = 0,
    ) -> None:
        texels = np.ascontiguousarray(texels)
        height, width, channels = texels.shape
        self._bind(texture)
        self._call("glPixelStorei", _UNPACK_ALIGNMENT, 1)
        layout = _LAYOUTS[4 if texels.dtype == np.uint32 else channels], _TYPES[texels.dtype.name]
        if isinstance(texture, moderngl.TextureArray):
            name, place = "glTexSubImage3D", [_TEXTURE_ARRAY, level, *at, layer, width, height, 1]
        else:
            name, place = "glTexSubImage2D", [_TEXTURE_2D, level, *at, width, height]
        self._call(name, *place, *layout, data=texels, pointer=True)

    def sampler(self, minify: MinFilter, magnify: MagFilter, wrap: tuple[Wrap, Wrap]) -> moderngl.Sampler:
        """Its border colour is OpenGL's default, transparent black."""
        sampler = self._ctx.sampler()
        for key, value in (
            (_MIN_FILTER, _FILTERS[minify]),
            (_MAG_FILTER, _FILTERS[magnify]),
            (_WRAP_S, _WRAPS[wrap[0]]),
            (_WRAP_T, _WRAPS[wrap[1]]),
            (_WRAP_R, _WRAPS[wrap[0]]),
        ):
            self._call("glSamplerParameteri", sampler._glo, key, value)  # type: ignore[attr-defined]
        return sampler
