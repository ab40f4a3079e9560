// @summary One texel from each of two mip levels, blended.
// @order 70
// @twin hw-nearest-mip-blend
#include "lib/isotropic_level.glsl"
#include "lib/nearest.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    float level = isotropic_level(tex, duv_dx, duv_dy);
    int fine = int(level);
    return mix(nearest(tex, uv, fine), nearest(tex, uv, fine + 1), level - float(fine));
}
