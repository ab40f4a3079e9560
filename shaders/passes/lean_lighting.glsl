// Lighting a surface whose normals scatter by `normal_spread`.
#include "environment.glsl"
#include "lean.glsl"

#if LEAN
// Columns: across the normal towards the viewer, and sideways.
mat2x3 facing_plane(vec3 normal, vec3 view) {
    vec3 side = cross(normal, view);
    if (dot(side, side) < 1e-8) side = cross(normal, abs(normal.x) < 0.7 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0));
    side = normalize(side);
    return mat2x3(cross(side, normal), side);
}

Principal principal_of(mat2 spread) {
    mat2 covariance = spread * transpose(spread);
    return principal(covariance[0].x, covariance[1].y, covariance[0].y);
}

// Four normals with the scatter's mean and covariance, for light that changes slowly with direction.
Surface corner(Surface s, int number) {
    s.normal = normalize(s.normal + normal_spread * (2.0 * vec2(number & 1, number >> 1) - 1.0));
    return s;
}

#if HAS_ENVIRONMENT
const int LEAN_TAPS = 6;
const float LEAN_REACH = 1.6;  // the last tap, in sigmas
const float LEAN_FALLOFF = 0.139;  // of the weights, which leaves the row a variance of 1
const float LEAN_OVERLAP = 0.12;  // of the row's variance, turned into blur so that the taps run together

// The blurred environment is round, so it takes the lobe's short axis, and a row of taps the long one.
vec3 lean_lit(Surface s, vec3 position) {
    vec3 view = towards_viewer(position);
    mat2x3 plane = facing_plane(s.normal, view);
    // A sideways tilt moves the reflection less, the more grazing the view.
    float n_v = max(abs(dot(s.normal, view)), 1e-3);
    Principal p = principal_of(transpose(mat2x3(plane[0], plane[1] * n_v)) * normal_spread);
    float overlap = LEAN_OVERLAP * (p.variances.x - p.variances.y), blur = p.variances.y + overlap;
    vec3 along = plane * (p.axis / vec2(1.0, n_v)) * sqrt(max(p.variances.x - blur, 0.0));
    // Variances add, and a lobe's is half the fourth power of its roughness.
    float roughness = min(pow(pow(s.roughness, 4.0) + 2.0 * blur, 0.25), 1.0);

    vec3 reflected = vec3(0.0), reflectance = vec3(0.0), diffuse = vec3(0.0);
    float total = 0.0;
    for (int i = 0; i < LEAN_TAPS; i++) {
        float t = LEAN_REACH * (2.0 * float(i) / float(LEAN_TAPS - 1) - 1.0), weight = exp(-LEAN_FALLOFF * t * t);
        Surface facet = Surface(s.color, normalize(s.normal + t * along), s.roughness, s.metalness);
        vec3 share = weight * sky_reflectance(facet, view, 1.0);
        reflected += share * blurred(reflect(-view, facet.normal), roughness);
        reflectance += share;
        total += weight;
    }
    reflected /= total;
    reflectance /= total;
    if (MAY_MIRROR) {
        float length_blurred = pow(pow(s.roughness, 4.0) + 2.0 * p.variances.x, 0.25);
        reflected = mix(reflectance * mirror_image(reflect(-view, s.normal)), reflected, blurred_share(length_blurred));
    }
    for (int i = 0; i < 4 && s.metalness < 1.0; i++) diffuse += 0.25 * blurred(corner(s, i).normal, 1.0);
    return brightness * (s.color * (1.0 - s.metalness) * (1.0 - reflectance) * diffuse + reflected);
}
#else
// GGX's slopes, convolved with the scatter; scaled by pi. Stretching GGX itself would stretch its long
// tails into a glow, so it keeps only the share that has the tails right, and the rest is a bell.
float scattered_density(vec2 slope, float alpha, vec2 variances) {
    float own = alpha * alpha;
    vec2 widths = own + 2.0 * variances, q = slope * slope / widths;
    float area = sqrt(widths.x * widths.y), root = 1.0 / (1.0 + q.x + q.y);
    // Across a groove nothing is added, and the profile stays GGX's.
    float across = mix(exp(-q.y), 0.886227 * pow(1.0 + q.y, -1.5), own / widths.y);
    return mix(exp(-q.x) * across, root * root, own / area) / area;
}

vec3 lean_highlight(Surface s, vec3 view, mat2x3 axes, vec2 variances, int light) {
    vec3 towards = rig * normalize(LIGHT_PLACES[light]), halfway = normalize(towards + view);
    float n_h = max(dot(s.normal, halfway), 1e-3), alpha = s.roughness * s.roughness;
    float density = scattered_density(halfway * axes / n_h, alpha, variances) / (n_h * n_h * n_h * n_h);
    // The facets that make the highlight face the halfway vector, as far as the scatter lets them.
    vec2 turned = halfway * axes / n_h * 2.0 * variances / (alpha * alpha + 2.0 * variances);
    vec3 facet = normalize(s.normal + axes * turned);
    float n_l = max(dot(facet, towards), 0.0);
    vec3 reflectance = fresnel(head_on(s), vec3(at_grazing(s)), max(dot(view, halfway), 0.0));
    return LIGHT_COLORS[light] * n_l * reflectance * density * 0.5 / smith_divisor(n_l, abs(dot(facet, view)), alpha);
}

vec3 lean_lit(Surface s, vec3 position) {
    vec3 view = towards_viewer(position), light = vec3(0.0);
    mat2x3 plane = facing_plane(s.normal, view);
    Principal p = principal_of(transpose(plane) * normal_spread);
    mat2x3 axes = plane * mat2(p.axis, -p.axis.y, p.axis.x);
    for (int i = 0; i < 4; i++) light += 0.25 * lit_by_sky(corner(s, i), view);
    for (int i = 0; i < 3; i++) {
        float n_l = 0.0;
        for (int j = 0; j < 4; j++) n_l += 0.25 * max(dot(corner(s, j).normal, rig * normalize(LIGHT_PLACES[i])), 0.0);
        light += LIGHT_COLORS[i] * n_l * s.color * (1.0 - s.metalness) + lean_highlight(s, view, axes, p.variances, i);
    }
    return light;
}
#endif
#endif
