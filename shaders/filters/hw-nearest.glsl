// @summary The GPU's sampler with GL_NEAREST.
// @order 210
// @twin nearest
// @sampler nearest nearest
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
