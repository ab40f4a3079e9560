// @summary A blend of the four texels around the sample.
// @order 20
// @twin hw-bilinear
#include "lib/bilinear.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return bilinear(tex, uv, 0);
}
