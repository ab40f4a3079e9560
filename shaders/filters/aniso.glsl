// @summary Trilinear probes along the footprint's long axis, on the level of its short one.
// @order 90
// @twin hw-aniso
// @int max 16 1..64 The most probes for one pixel.
// @choice weights box|gaussian Equal probes, or a bell-shaped row of them.
#include "lib/probes.glsl"
#include "lib/bilinear.glsl"

// Box: Schilling, Knittel and Strasser 1996, "Texram: A Smart Memory for Texturing".
// Gaussian: McCormack et al. 1999, "Feline: Fast Elliptical Lines for Anisotropic Texture Mapping".
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    bool bell = param_weights == weights_gaussian;
    Probes probes = plan_probes(tex, duv_dx, duv_dy, param_max, bell);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    // Each probe's two levels take a turn each, so a whole level, such as 0, costs half.
    float blend = fract(probes.level);
    int twice = blend > 0.0 ? 1 : 0;
    for (int i = 0; i < probes.count << twice; i++) {
        int coarser = i & twice;
        float place = float(i >> twice) - 0.5 * float(probes.count - 1);
        float weight = (coarser == 1 ? blend : 1.0 - blend) * (bell ? exp2(-probes.falloff * place * place) : 1.0);
        sum += weight * bilinear(tex, uv + probes.stride * place, int(probes.level) + coarser);
        total += weight;
    }
    return sum / total;
}
