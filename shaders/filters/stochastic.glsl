// @summary One texel a frame, drawn by another filter's weights; the frames' mean converges to it.
// @order 150
// @int frames 64 1..4096 How many frames are averaged once the camera rests.
// @choice weights aniso|trilinear The filter whose weights the texel is drawn by.
// @repeat frames
#include "lib/isotropic_level.glsl"
#include "lib/probes.glsl"
#include "lib/random.glsl"

// Pharr et al. 2024, "Filtering After Shading with Stochastic Texture Filtering": each blend of the
// ordinary filter becomes a random choice with the same odds.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec4 chance = random_numbers(pixel_position(), frame_number);
    float level = isotropic_level(tex, duv_dx, duv_dy);
    if (param_weights == weights_aniso) {
        Probes probes = plan_probes(tex, duv_dx, duv_dy, 16, false);
        uv += probes.stride * (floor(chance.z * float(probes.count)) - 0.5 * float(probes.count - 1));
        level = probes.level;
    }
    int chosen = int(level + chance.w);
    return texel(tex, ivec2(floor(uv * vec2(level_size(tex, chosen)) - 0.5 + chance.xy)), chosen);
}
