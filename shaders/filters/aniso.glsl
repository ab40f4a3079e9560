// @summary Trilinear probes along the footprint's long axis, on the level of its short one.
// @order 90
// @twin hw-aniso
// @int max 16 1..64 The most probes for one pixel.
// @choice weights box|gaussian Equal probes, or a bell-shaped row of them.
#include "lib/probes.glsl"
#include "lib/trilinear.glsl"

// Box: Schilling, Knittel and Strasser 1996, "Texram: A Smart Memory for Texturing".
// Gaussian: McCormack et al. 1999, "Feline: Fast Elliptical Lines for Anisotropic Texture Mapping".
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    bool bell = param_weights == weights_gaussian;
    Probes probes = plan_probes(tex, duv_dx, duv_dy, param_max, bell);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < probes.count; i++) {
        float place = float(i) - 0.5 * float(probes.count - 1);
        float weight = bell ? exp2(-probes.falloff * place * place) : 1.0;
        sum += weight * trilinear(tex, uv + probes.stride * place, probes.level);
        total += weight;
    }
    return sum / total;
}
