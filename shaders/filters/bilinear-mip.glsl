// @summary Bilinear on the closest mip level.
// @order 60
// @twin hw-bilinear-mip
#include "lib/bilinear.glsl"
#include "lib/isotropic_level.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return bilinear(tex, uv, closest_level(isotropic_level(tex, duv_dx, duv_dy)));
}
