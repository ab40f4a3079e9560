// Lights each tap, and averages the light.
#include "environment.glsl"
#include "normal.glsl"
#include "taps.glsl"

#if PER_TAP
Patch bump_patch, roughness_patch, metalness_patch, occlusion_patch, emission_patch;

const float BUMP_DENSITY = 2.0;  // features in a texel of bumps, were the surface wholly rough

vec2 material_detail(mat2x3 turning) {
    vec2 detail = color_detail();
    // A tight highlight crosses a texel of the normal map, or a curved pixel, in a fraction of its width.
    float lobe = HAS_ROUGHNESS == 1 ? 0.3 * roughness_factor : roughness_factor;
    lobe = max(lobe, SMOOTHEST);
    detail = max(detail, vec2(length(turning[0]), length(turning[1])) / (lobe * lobe));
#if HAS_NORMAL
    detail = max(detail, texels_spanned(normal_map) * BUMP_DENSITY / sqrt(lobe));
#elif HAS_HEIGHT
    detail = max(detail, texels_spanned(height_map) * BUMP_DENSITY / sqrt(lobe));
#endif
#if HAS_ROUGHNESS
    detail = max(detail, texels_spanned(roughness_map));
#endif
#if HAS_METALNESS
    detail = max(detail, texels_spanned(metalness_map));
#endif
#if HAS_OCCLUSION
    detail = max(detail, texels_spanned(occlusion_map));
#endif
#if HAS_EMISSION
    detail = max(detail, texels_spanned(emission_map));
#endif
    return detail;
}

// How the bump map's values become directions: a tangent frame, or the gradients of u and v.
mat3 bump_frame;
vec2 height_step;

void plan_maps(vec3 normal) {
#if HAS_NORMAL
    bump_patch = patch_of(normal_map, true);
    bump_frame = tangent_frame(fine_coordinates(normal_map, bump_patch.uv), normal, mat2(normal_map.transform));
#elif HAS_HEIGHT
    bump_patch = patch_of(height_map, true);
    bump_frame = mat3(coordinate_gradients(fine_coordinates(height_map, bump_patch.uv), normal));
    Lookup at = lookup_for(height_map);
    height_step = slope_baseline(Lookup(at.uv, at.dx * float(cells), at.dy * float(cells)));
#endif
#if HAS_ROUGHNESS
    roughness_patch = patch_of(roughness_map, false);
#endif
#if HAS_METALNESS
    metalness_patch = patch_of(metalness_map, false);
#endif
#if HAS_OCCLUSION
    occlusion_patch = patch_of(occlusion_map, false);
#endif
#if HAS_EMISSION
    emission_patch = patch_of(emission_map, false);
#endif
}

vec3 normal_at(vec2 place, vec3 normal) {
#if HAS_NORMAL
    vec3 mapped = decode_normal(read_tap(normal_map, bump_patch, place));
    normal = mat2x3(bump_frame) * (mapped.xy * normal_scale) + normal * max(mapped.z, 1e-3);
#elif HAS_HEIGHT
    vec3 heights;
    for (int i = 0; i < 3; i++) {
        Patch moved = bump_patch;
        moved.uv += height_step * (vec2(i == 1, i == 2) - 1.0 / 3.0);
        heights[i] = channel_at(height_map, moved, place);
    }
    normal -= mat2x3(bump_frame) * (height_scale * (heights.yz - heights.x) / height_step);
#endif
    return normalize(normal) * (gl_FrontFacing ? 1.0 : -1.0);
}

Surface surface_at(vec2 place, vec3 color, vec3 normal) {
    Surface s = Surface(color, normal_at(place, normal), roughness_factor, metalness_factor);
    vec4 rough = vec4(1.0);
#if HAS_ROUGHNESS
    rough = read_tap(roughness_map, roughness_patch, place);
    s.roughness *= channel_of(roughness_map, rough);
#endif
#if HAS_METALNESS
    vec4 metal = ONE_REFLECTANCE_MAP ? rough : read_tap(metalness_map, metalness_patch, place);
    s.metalness *= channel_of(metalness_map, metal);
#endif
    s.metalness = clamp(s.metalness, 0.0, 1.0);
    s.roughness = clamp(s.roughness, SMOOTHEST, 1.0);
    return s;
}

#if HAS_ENVIRONMENT
// atan(y, x) in turns, to 2e-6 (Hastings's polynomial, as in Abramowitz and Stegun).
vec2 turns_of(vec2 y, vec2 x) {
    vec2 t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-20), s = t * t;
    t *= (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351)))) / TURN;
    t = mix(t, 0.25 - t, greaterThan(abs(y), abs(x)));
    t = mix(t, 0.5 - t, lessThan(x, vec2(0.0)));
    return mix(t, -t, lessThan(y, vec2(0.0)));
}

// As `direction_lookup`, but with no derivatives, which a loop does not have.
vec2 sky_place(vec3 d) {
    return turns_of(vec2(d.x, length(d.xz)), vec2(-d.z, d.y)) * vec2(1.0, 2.0) + vec2(0.5, 0.0);
}

vec3 reflection(vec3 direction, float roughness) {
    vec2 uv = sky_place(direction);
    vec3 seen = blurred_at(uv, roughness);
    if (!MAY_MIRROR) return seen;
    // The taps are what filters the mirror image.
    vec4 image = read_tap(environment_map, Patch(uv, mat2(0.0), mip_level(environment_map, 0.0)), vec2(0.0));
    return mix(as_light(possible(image).rgb), seen, blurred_share(roughness));
}

// Diffuse light changes so slowly with the normal that four normals stand for all the taps':
// they lie on the cone that has the same mean. In a quarter of a pixel, the mean alone does.
vec3 diffuse_light(vec3 mean) {
    float cosine = min(length(mean), 1.0), sine = sqrt(1.0 - cosine * cosine);
    vec3 axis = unit_or_zero(mean), sum = vec3(0.0);
    vec3 across = unit_or_zero(cross(axis, abs(axis.y) < 0.99 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    int count = cells > 1 ? 1 : 4;
    for (int i = 0; i < count; i++) {
        vec2 side = cells > 1 ? vec2(0.0) : sqrt(2.0) * (vec2(i & 1, i >> 1) - 0.5);
        sum += blurred_at(sky_place(mean + sine * (side.x * across + side.y * cross(axis, across))), 1.0);
    }
    return brightness * sum / float(count);
}
#endif

// Under an environment, `matt` is the share of the diffuse light that is still to be added.
vec3 light_at(Surface s, vec3 view, out vec3 matt) {
    matt = vec3(0.0);
#if HAS_ENVIRONMENT
    vec3 reflectance = sky_reflectance(s, view, 1.0);
    vec3 light = reflectance * reflection(reflect(-view, s.normal), s.roughness);
    vec3 diffuse = s.color * (1.0 - s.metalness) * (1.0 - reflectance);
    // Raw numbers are encoded at each tap, so nothing can be added later.
    if (RAW) light += diffuse * blurred_at(sky_place(s.normal), 1.0);
    else matt = diffuse;
    return brightness * light;
#else
    vec3 light = lit_by_sky(s, view);
    for (int i = 0; i < 3; i++) light += direct_light(s, view, LIGHT_PLACES[i], LIGHT_COLORS[i]);
    return light;
#endif
}

void shade_taps() {
    vec3 normal = normalize(vertex.normal), view = towards_viewer(vertex.position);
    mat2x3 turning = mat2x3(dFdx(normal), dFdy(normal)), looking = mat2x3(dFdx(view), dFdy(view));
    plan_taps(material_detail(HAS_ENVIRONMENT == 1 ? turning - 0.5 * looking : turning));
    plan_maps(normal);
    vec4 sum = vec4(0.0);
    vec3 matt_sum = vec3(0.0), matt_normal = vec3(0.0);
    for (int i = 0; i < taps.count; i++) {
        vec2 place = tap_place(i);
        vec4 base = color_at(place);
        vec3 glow = glow_of(base), matt;
        Surface s = surface_at(place, as_light(straight_color(base - vec4(glow, 0.0))), normal + turning * place);
        vec3 light = light_at(s, HAS_ENVIRONMENT == 1 ? view + looking * place : view, matt);
#if HAS_OCCLUSION
        float open = mix(1.0, clamp(channel_at(occlusion_map, occlusion_patch, place), 0.0, 1.0), occlusion_strength);
        light *= open;
        matt *= open;
#endif
#if HAS_EMISSION
        light += emission_factor * as_light(possible(read_tap(emission_map, emission_patch, place)).rgb);
#else
        light += emission_factor;
#endif
        sum += premultiply(vec4(RAW ? encode_srgb(light) : light, base.a)) + vec4(glow, 0.0);
        matt_sum += matt * base.a;
        matt_normal += s.normal * dot(matt, vec3(base.a));
    }
#if HAS_ENVIRONMENT
    if (!RAW) sum.rgb += matt_sum * diffuse_light(matt_normal / max(dot(matt_sum, vec3(1.0)), 1e-20));
#endif
    emit_taps(sum / float(taps.count));
}
#endif
