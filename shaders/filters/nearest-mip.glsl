// @summary One texel from the closest mip level.
// @order 50
// @twin hw-nearest-mip
#include "lib/isotropic_level.glsl"
#include "lib/nearest.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return nearest(tex, uv, closest_level(isotropic_level(tex, duv_dx, duv_dy)));
}
