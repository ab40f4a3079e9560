// @summary The one texel under the sample.
// @order 10
// @twin hw-nearest
#include "lib/nearest.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return nearest(tex, uv, 0);
}
