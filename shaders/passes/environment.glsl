// Light from an equirectangular image (Blinn and Newell 1976).
#include "lighting.glsl"
#include "surface.glsl"

#if HAS_ENVIRONMENT
// The image under ever wider lobes. A filter's footprint is a pixel's, and knows nothing of roughness.
uniform sampler2DArray blurred_environment;
uniform float brightness;

vec3 blurred_at(vec2 uv, float roughness) {
    float layer = clamp((roughness - LEAST_BLUR) / (1.0 - LEAST_BLUR), 0.0, 1.0) * float(BLUR_LAYERS - 1);
    texel_reads += fract(layer) > 0.0 ? 8.0 : 4.0;
    vec3 narrow = textureLod(blurred_environment, vec3(uv, floor(layer)), 0.0).rgb;
    return mix(narrow, textureLod(blurred_environment, vec3(uv, ceil(layer)), 0.0).rgb, fract(layer));
}

vec3 blurred(vec3 direction, float roughness) {
    return blurred_at(direction_lookup(direction).uv, roughness);
}

vec3 mirror_image(vec3 direction) {
    return as_light(possible(read_at(environment_map, direction_lookup(direction))).rgb);
}

// The rest of a reflection is the mirror image.
float blurred_share(float roughness) {
    return smoothstep(SMOOTHEST, LEAST_BLUR, roughness);
}

vec3 lit_by_environment(Surface s, vec3 position) {
    vec3 view = towards_viewer(position), mirrored = reflect(-view, s.normal);
    vec3 seen = blurred(mirrored, s.roughness);
    if (MAY_MIRROR) seen = mix(mirror_image(mirrored), seen, blurred_share(s.roughness));
    vec3 reflectance = sky_reflectance(s, view, 1.0);
    return brightness * (s.color * (1.0 - s.metalness) * (1.0 - reflectance) * blurred(s.normal, 1.0) + reflectance * seen);
}
#endif
