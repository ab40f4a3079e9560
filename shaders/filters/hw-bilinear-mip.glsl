// @summary The GPU's sampler with GL_LINEAR_MIPMAP_NEAREST.
// @order 240
// @twin bilinear-mip
// @sampler linear-mipmap-nearest linear
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
