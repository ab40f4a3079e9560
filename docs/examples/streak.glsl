// @summary A few bilinear probes along the pixel's longer side.
// @int probes 4 1..16 How many probes to take.
// @float sharpen 0 -2..2 How many levels finer to read.
#include "lib/bilinear.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    float a = length(duv_dx * size), b = length(duv_dy * size);
    vec2 longer = a > b ? duv_dx : duv_dy;

    // Each probe covers the pixel's width, or its share of the length if that is more.
    float width = max(max(min(a, b), max(a, b) / float(param_probes)), 1.0);
    int level = int(round(mip_level(tex, log2(width) - param_sharpen)));

    vec4 sum = vec4(0.0);
    for (int i = 0; i < param_probes; i++)
        sum += bilinear(tex, uv + longer * ((float(i) + 0.5) / float(param_probes) - 0.5), level);
    return sum / float(param_probes);
}
