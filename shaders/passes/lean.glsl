// Olano and Baker 2010, "LEAN Mapping": the moments of a normal map's slopes filter linearly, and their
// covariance is the roughness that a pixel hides. Each slope is weighted by its normal's z, so the first
// moments are the mean normal's own slope, and only the second need a map (viewer/images/normals.py).
#include "surface.glsl"

#if LEAN
const float MOMENT_SCALE = 4.0;
uniform vec2 moments_size;  // of the image, before max-size drops any level

// The normals in the footprint scatter about their mean as `normal_spread` times a unit Gaussian.
mat2x3 normal_spread = mat2x3(0.0);

// The eigenvalues of [xx xy; xy yy], none below zero, and the axis of the larger.
struct Principal {
    vec2 variances, axis;
};

Principal principal(float xx, float yy, float xy) {
    float lean = 0.5 * (xx - yy), apart = length(vec2(lean, xy));
    vec2 axis = lean >= 0.0 ? vec2(lean + apart + 1e-12, xy) : vec2(xy, apart - lean + 1e-12);
    // A filter's negative lobes can leave a variance negative.
    return Principal(max(0.5 * (xx + yy) + vec2(apart, -apart), 0.0), normalize(axis));
}

// Blending two magnified texels gives them a variance, though the pixel sees only the normal between them.
float minification(Lookup at) {
    vec2 a = at.dx * moments_size, b = at.dy * moments_size;
    float texels = sqrt(max(dot(a, a), dot(b, b))) * exp2(level_bias);
    return smoothstep(1.0, 2.0, LEVEL_IS_FIXED ? exp2(fixed_level) : texels);
}

// `mean` is the normal map's filtered vector at `at`; `frame` and `scale` turn it into the shading normal.
void measure_slopes(Lookup at, vec3 mean, mat3 frame, vec2 scale) {
    float weight = max(mean.z, 1e-3);
    vec2 slope = mean.xy / weight;
    vec3 second = MOMENT_SCALE * read_at(moments_map, at).xyz / weight;
    // The third is taken along the diagonal, which keeps it positive.
    float product = second.z - 0.5 * (second.x + second.y);
    Principal p = principal(second.x - slope.x * slope.x, second.y - slope.y * slope.y, product - slope.x * slope.y);
    vec2 sigma = sqrt(min(p.variances * minification(at), 16.0));
    mat2x3 slopes = mat2x3(frame) * mat2(scale * p.axis * sigma.x, scale * vec2(-p.axis.y, p.axis.x) * sigma.y);

    // Into the plane of the mean normal, as in Dupuy et al. 2013, "Linear Efficient Antialiased
    // Displacement and Reflectance Mapping".
    vec3 tilted = frame * vec3(slope * scale, 1.0), normal = normalize(tilted);
    normal_spread = (slopes - outerProduct(normal, normal * slopes)) / length(tilted);
}
#endif
