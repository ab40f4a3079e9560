// @summary Bilinear on two mip levels, blended.
// @order 80
// @twin hw-trilinear
#include "lib/isotropic_level.glsl"
#include "lib/trilinear.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return trilinear(tex, uv, isotropic_level(tex, duv_dx, duv_dy));
}
