// @summary The GPU's sampler with GL_NEAREST_MIPMAP_LINEAR.
// @order 250
// @twin nearest-mip-blend
// @sampler nearest-mipmap-linear nearest
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
