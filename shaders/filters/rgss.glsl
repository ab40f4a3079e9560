// @summary Four hardware taps on a rotated grid inside the pixel, on a finer level.
// @order 130
// @twin hw-trilinear
// @float sharpen 1 0..3 How many levels finer than trilinear the taps read.
#include "lib/isotropic_level.glsl"

// Rotated-grid supersampling: no two taps share a row or a column of the pixel.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    float finer = exp2(-param_sharpen);
    float level = isotropic_level(tex, duv_dx * finer, duv_dy * finer);
    vec2 a = 0.125 * duv_dx + 0.375 * duv_dy, b = 0.375 * duv_dx - 0.125 * duv_dy;
    return 0.25 * (tap(tex, uv + a, level) + tap(tex, uv - a, level) + tap(tex, uv + b, level) + tap(tex, uv - b, level));
}
