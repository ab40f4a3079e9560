// @summary Trilinear probes along the footprint's long axis, on the level of its short one.
// @order 90
// @twin hw-aniso
// @int max 16 1..64 The most probes for one pixel.
#include "lib/probes.glsl"
#include "lib/trilinear.glsl"

// Schilling, Knittel and Strasser 1996, "Texram: A Smart Memory for Texturing".
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    Probes probes = plan_probes(tex, duv_dx, duv_dy, param_max);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < probes.count; i++)
        sum += trilinear(tex, uv + probes.stride * (float(i) - 0.5 * float(probes.count - 1)), probes.level);
    return sum / float(probes.count);
}
