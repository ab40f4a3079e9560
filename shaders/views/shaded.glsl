#include "passes/lighting.glsl"
#include "passes/normal.glsl"

uniform Texture emission_map;
uniform vec3 emission_factor;
uniform float roughness_factor, metalness_factor;

// Raw numbers are filtered as they are, but still lit as the light that they stand for.
vec3 as_light(vec3 filtered) {
    return RAW ? decode_srgb(filtered) : filtered;
}

void main() {
    vec4 base = base_color();
    Surface s = Surface(as_light(straight_color(base)), surface_normal(), roughness_factor, metalness_factor);
    // Below this, a highlight is narrower than float32 can describe.
    s.roughness = clamp(s.roughness, 0.06, 1.0);

    vec3 light = lit(s, vertex.position);
    light += emission_factor * (HAS_EMISSION ? as_light(read_map(emission_map).rgb) : vec3(1.0));
    emit(premultiply(vec4(RAW ? encode_srgb(light) : light, base.a)));
}
