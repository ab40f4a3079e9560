// Not a picture: all that it takes to repeat a fragment's lookup of one map, four numbers at a time.
#include "passes/surface.glsl"
#ifdef PROBED_MAP
#if PROBES_REFLECTION
#include "passes/lighting.glsl"
#include "passes/normal.glsl"
#endif
#endif

uniform int part, mesh_number;

void main() {
    Lookup at = base_lookup();
#if HAS_BASE
    vec4 filtered = read_at(base_map, at);
#else
    vec4 filtered = vec4(1.0);
#endif
    vec4 tint = base_tint();
    if (STRAIGHT_ALPHA) tint.rgb *= possible(filtered).a;
    float alpha = tint.a * possible(filtered).a;
    if (ALPHA_CUTS) tint /= max(alpha, 1e-6);

#ifdef PROBED_MAP
#if PROBES_REFLECTION
    at = direction_lookup(reflect(-towards_viewer(vertex.position), surface_normal().normal));
#else
    at = lookup_for(PROBED_MAP);
#endif
    filtered = read_at(PROBED_MAP, at);
    tint = vec4(1.0);
#endif
    // The sampler takes its footprint from the 2 x 2 quad, whatever the filter is told.
    vec4 quad = vec4(dFdx(at.uv), dFdy(at.uv));
    vec2 twist = dFdy(quad.xy);
    vec2 strides = vec2(length(dFdx(fine_position())), length(dFdy(fine_position())));
    bool is_rim = ALPHA_CUTS && (ALPHA_HASHED == 1 ? alpha < 0.999 : alpha - alpha_cutoff < 2.0 * fwidth(alpha));
    if (ALPHA_CUTS && is_cut(alpha)) discard;

    if (part == 0) fragment = vec4(at.uv, float(gl_PrimitiveID >> 12), float(mesh_number + 1));
    else if (part == 1) fragment = vec4(vertex.position, float(gl_PrimitiveID & 4095));
    else if (part == 2) fragment = filtered;
    else if (part == 3) fragment = tint;
    else if (part == 4) fragment = vec4(at.dx, at.dy);
    else if (part == 5) fragment = quad;
    else if (part == 6) fragment = vec4(twist, floor(gl_FragCoord.xy));
    else fragment = vec4(strides, float(is_rim), 0.0);
}
