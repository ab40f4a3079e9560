"""Counting OpenGL's objects by asking the driver, which also sees those that we have lost track of."""

import ctypes

import moderngl

_KINDS = ("Texture", "Buffer", "Framebuffer", "Renderbuffer", "VertexArray", "Sampler", "Program", "Shader")
_IS_NAME = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)(ctypes.c_ubyte, ctypes.c_uint)
# Drivers hand out small names, so a gap this long is taken for the end.
_LONGEST_GAP = 8192


def count_objects(ctx: moderngl.Context) -> dict[str, int]:
    counts = dict.fromkeys(_KINDS, 0)
    # Mesa never reuses a name, and none is handed out more often than a texture's or a buffer's.
    fresh = ctx.texture((1, 1), 4), ctx.buffer(reserve=4)
    newest = max(each.glo for each in fresh)
    for each in fresh:
        each.release()
    for kind in _KINDS:
        exists = _IS_NAME(ctx.mglo._context.load_opengl_function(f"glIs{kind}"))
        name = last = 0
        while (name := name + 1) < max(last, newest) + _LONGEST_GAP:
            if exists(name):
                counts[kind] += 1
                last = name
    return counts
