#include "passes/environment.glsl"
#include "passes/normal.glsl"
#include "passes/lean_lighting.glsl"

uniform vec3 emission_factor;
uniform float roughness_factor, metalness_factor, occlusion_strength;

#include "passes/lit_taps.glsl"

#if PER_TAP && LIGHTS_TAPS
void main() {
    shade_taps();
}
#else
void main() {
#if PER_TAP
    // Light is linear in colour here, so the taps' mean is lit once.
    plan_taps(color_detail());
    vec4 base = mean_color();
    if (ALPHA_CUTS && base.a == 0.0) discard;
#else
    vec4 base = base_color();
#endif
    vec3 glow = glow_of(base);
    base.rgb -= glow;
    Bump bump = surface_normal();
    Surface s = Surface(as_light(straight_color(base)), bump.normal, roughness_factor, metalness_factor);
#if HAS_ROUGHNESS
    vec4 rough = read_map(roughness_map);
    s.roughness *= channel_of(roughness_map, rough);
#else
    vec4 rough = vec4(1.0);
#endif
#if HAS_METALNESS
    // glTF packs both into one image.
    s.metalness *= channel_of(metalness_map, ONE_REFLECTANCE_MAP ? rough : read_map(metalness_map));
#endif
    s.metalness = clamp(s.metalness, 0.0, 1.0);
    // Variances add, and GGX's is half its alpha squared: the fourth power of roughness.
    if (TOKSVIG) s.roughness = pow(pow(max(s.roughness, SMOOTHEST), 4.0) + 2.0 * bump.variance, 0.25);
    s.roughness = clamp(s.roughness, SMOOTHEST, 1.0);

#if LEAN
    vec3 light = lean_lit(s, vertex.position);
#elif HAS_ENVIRONMENT
    vec3 light = lit_by_environment(s, vertex.position);
#else
    vec3 light = lit(s, vertex.position);
#endif
#if HAS_OCCLUSION
    // The rig stands in for soft light from all around, so all of it is occluded.
    light *= mix(1.0, clamp(read_channel(occlusion_map), 0.0, 1.0), occlusion_strength);
#endif
#if HAS_EMISSION
    light += emission_factor * as_light(possible(read_map(emission_map)).rgb);
#else
    light += emission_factor;
#endif
    vec4 color = premultiply(vec4(RAW ? encode_srgb(light) : light, base.a)) + vec4(glow, 0.0);
#if PER_TAP
    emit_taps(color);
#else
    emit(color);
#endif
}
#endif
