// A studio that travels with the camera: a warm key, a cool fill, a rim, and a soft sky.
#include "lib/ggx.glsl"

uniform mat3 rig;  // columns: the camera's right, the scene's up, and level towards the camera
uniform vec4 viewpoint;  // the eye, or with w = 0 the direction towards it
uniform vec4 dielectric;  // what is no metal reflects this colour head on; w scales all that it reflects

// Below this roughness, a highlight is narrower than float32 can describe.
const float SMOOTHEST = 0.06;

const vec3 LIGHT_PLACES[3] = vec3[3](vec3(-0.45, 0.68, 0.62), vec3(0.8, -0.25, 0.55), vec3(0.75, 0.45, -0.5));
const vec3 LIGHT_COLORS[3] = vec3[3](vec3(0.74, 0.69, 0.60), vec3(0.20, 0.22, 0.26), vec3(0.16, 0.16, 0.17));

struct Surface {
    vec3 color;
    vec3 normal;
    float roughness;
    float metalness;
};

vec3 head_on(Surface s) {
    return mix(dielectric.rgb * dielectric.w, s.color, s.metalness);
}

float at_grazing(Surface s) {
    return mix(dielectric.w, 1.0, s.metalness);
}

vec3 direct_light(Surface s, vec3 view, vec3 from, vec3 light) {
    vec3 towards = rig * normalize(from), halfway = normalize(towards + view);
    float n_l = max(dot(s.normal, towards), 0.0), n_v = abs(dot(s.normal, view));
    float highlight = ggx(max(dot(s.normal, halfway), 0.0), n_l, n_v, s.roughness * s.roughness);
    vec3 reflectance = fresnel(head_on(s), vec3(at_grazing(s)), max(dot(view, halfway), 0.0));
    return light * n_l * (s.color * (1.0 - s.metalness) + reflectance * highlight);
}

vec3 sky(vec3 direction, float blur) {
    float height = dot(direction, rig[1]);
    return mix(vec3(0.24, 0.21, 0.18), vec3(0.27, 0.30, 0.35), smoothstep(-blur, blur, height));
}

vec3 towards_viewer(vec3 position) {
    return normalize(viewpoint.xyz - position * viewpoint.w);
}

// Fresnel's rise towards the edges, which roughness flattens.
vec3 sky_reflectance(Surface s, vec3 view, float most) {
    vec3 grazing = max(head_on(s), (most - s.roughness) * at_grazing(s));
    return fresnel(head_on(s), grazing, min(abs(dot(s.normal, view)), 1.0));
}

vec3 lit_by_sky(Surface s, vec3 view) {
    return s.color * (1.0 - s.metalness) * sky(s.normal, 1.0)
        // A metal shows nothing but what it reflects, and three points of light would leave it dull.
        + sky_reflectance(s, view, 0.7) * sky(reflect(-view, s.normal), s.roughness) * (1.0 + s.metalness);
}

vec3 lit(Surface s, vec3 position) {
    vec3 view = towards_viewer(position);
    return lit_by_sky(s, view)
        + direct_light(s, view, LIGHT_PLACES[0], LIGHT_COLORS[0])
        + direct_light(s, view, LIGHT_PLACES[1], LIGHT_COLORS[1])
        + direct_light(s, view, LIGHT_PLACES[2], LIGHT_COLORS[2]);
}
