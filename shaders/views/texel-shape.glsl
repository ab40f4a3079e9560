// A texel as it lies on the surface, whatever the camera: how small it is, or how far from square.
#include "lib/ellipse.glsl"
#include "passes/legend.glsl"

void main() {
    fragment = legend(0.0, -2.0);
#if HAS_BASE
    if (DIRECTIONAL) return;
    Lookup at = base_lookup();
    vec3 p = fine_position();
    mat2x3 d = RAY_DERIVATIVES ? ray_differentials(p) : mat2x3(dFdx(p), dFdy(p));
    // The texels passed in a unit step along each of two perpendicular directions on the surface.
    vec3 first = normalize(d[0]);
    vec2 along = at.dx * vec2(base_map.size) / length(d[0]);
    vec2 across = (at.dy * vec2(base_map.size) - along * dot(d[1], first)) / length(cross(first, d[1]));
    Ellipse e = ellipse(along, across);
    float density = sqrt(e.major * e.minor), stretch = max(e.major / max(e.minor, 1e-6 * e.major + 1e-30), 1.0);
    fragment = STRETCH ? legend(stretch, 2.0 * log2(stretch)) : legend(density, log2(max(density, 2.0)) - 1.0);
#endif
}
