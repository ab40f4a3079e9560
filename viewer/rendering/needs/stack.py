"""`@needs stack`: Gaussian blurs in place of the mip chain, which `lib/stack.glsl` reads.

The stack is the slot's own pyramid, with layers, so it is stored, cached and preloaded as any other.
"""

from viewer.rendering.needs.need import Need, Supply

NEED = Need("sampler2DArray stack;", lambda textures, image, recipe, first: Supply(first))
