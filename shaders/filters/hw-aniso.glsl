// @summary The GPU's own anisotropic filtering.
// @order 270
// @twin aniso
// @sampler linear-mipmap-linear linear
// @int max 16 1..16 The sampler's maximum anisotropy.
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
