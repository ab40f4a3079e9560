// @summary The GPU's sampler with GL_LINEAR.
// @order 220
// @twin bilinear
// @sampler linear linear
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
