// @summary The GPU's sampler with GL_LINEAR_MIPMAP_LINEAR.
// @order 260
// @twin trilinear
// @sampler linear-mipmap-linear linear
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
