#include "passes/environment.glsl"
#include "passes/normal.glsl"

uniform Texture emission_map, roughness_map, metalness_map, occlusion_map;
uniform vec3 emission_factor;
uniform float roughness_factor, metalness_factor, occlusion_strength;

void main() {
    vec4 base = base_color();
    Bump bump = surface_normal();
    Surface s = Surface(as_light(straight_color(base)), bump.normal, roughness_factor, metalness_factor);
    vec4 rough = HAS_ROUGHNESS ? read_map(roughness_map) : vec4(1.0);
    if (HAS_ROUGHNESS) s.roughness *= channel_of(roughness_map, rough);
    // glTF packs both into one image.
    if (HAS_METALNESS) s.metalness *= channel_of(metalness_map, ONE_REFLECTANCE_MAP ? rough : read_map(metalness_map));
    s.metalness = clamp(s.metalness, 0.0, 1.0);
    // Variances add, and GGX's is half its alpha squared: the fourth power of roughness.
    if (TOKSVIG) s.roughness = pow(pow(max(s.roughness, SMOOTHEST), 4.0) + 2.0 * bump.variance, 0.25);
    s.roughness = clamp(s.roughness, SMOOTHEST, 1.0);

    vec3 light = HAS_ENVIRONMENT ? lit_by_environment(s, vertex.position) : lit(s, vertex.position);
    // The rig stands in for soft light from all around, so all of it is occluded.
    if (HAS_OCCLUSION) light *= mix(1.0, max(read_channel(occlusion_map), 0.0), occlusion_strength);
    light += emission_factor * (HAS_EMISSION ? as_light(read_map(emission_map).rgb) : vec3(1.0));
    emit(premultiply(vec4(RAW ? encode_srgb(light) : light, base.a)));
}
