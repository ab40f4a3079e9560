"""The OpenGL calls behind reversed depth."""

from viewer.gpu.rawgl import RawGL

_RENDERBUFFER, _DEPTH_24, _DEPTH_32F = 0x8D41, 0x81A6, 0x8CAC
_LOWER_LEFT, _MINUS_ONE_TO_ONE, _ZERO_TO_ONE = 0x8CA1, 0x935E, 0x935F
CLIP_CONTROL = "GL_ARB_clip_control"


class DepthCalls(RawGL):
    def allocate(self, renderbuffer: int, size: tuple[int, int], is_float: bool, samples: int = 0) -> None:
        self._call("glBindRenderbuffer", _RENDERBUFFER, renderbuffer)
        storage = _DEPTH_32F if is_float else _DEPTH_24
        self._call("glRenderbufferStorageMultisample", _RENDERBUFFER, samples, storage, *size)

    def clip_from_zero(self, is_on: bool) -> None:
        """OpenGL's own mapping from -1..1 adds a half, which rounds small depths away."""
        self._call("glClipControl", _LOWER_LEFT, _ZERO_TO_ONE if is_on else _MINUS_ONE_TO_ONE)
