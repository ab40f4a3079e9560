// Recorded lookups, repeated: each row of 2 x 2 quads is one lookup, and each column one experiment.
#include "lookup.glsl"

uniform Texture base_map;
// A row: (uv, frame, level), (dx, dy), the quad's (dx, dy), and (its twist, the pixel).
uniform sampler2D lookups;
uniform int reach;
uniform vec2 texel_size;

out vec4 fragment;

void main() {
    ivec2 here = ivec2(gl_FragCoord.xy), cell = here >> 1;
    vec4 place = texelFetch(lookups, ivec2(0, cell.y), 0), d = texelFetch(lookups, ivec2(1, cell.y), 0);
    vec4 quad = texelFetch(lookups, ivec2(2, cell.y), 0), rest = texelFetch(lookups, ivec2(3, cell.y), 0);
    vec2 away = vec2((here & 1) - (ivec2(rest.zw) & 1));
    vec2 uv = place.xy + away.x * quad.xy + away.y * quad.zw + away.x * away.y * rest.xy;
#if TRACING
    trace_pixel = ivec2(rest.zw);
    frame_number = int(place.z);
    trace_wanted = cell.x - 1;
    vec4 result = read_at(base_map, Lookup(uv, d.xy, d.zw));
    if (trace_wanted < 0) fragment = vec4(result.rgb, float(trace_count));
    // Levels are below 32, so the kind can ride on top.
    else fragment = vec4(result.r, trace_place.xy, trace_place.z + 32.0 * trace_kind);
#else
    // Moving the lookup by whole texels asks the one lit texel to stand in for each of its neighbours.
    int side = 2 * reach + 1;
    uv -= vec2(cell.x % side - reach, cell.x / side - reach) * texel_size;
#if TAPS && STACKED
    fragment = textureLod(base_map.stack, vec3(uv, 0.0), place.w);
#elif TAPS
    fragment = tap(base_map, uv, place.w);
#else
    fragment = read_at(base_map, Lookup(uv, d.xy, d.zw));
#endif
#endif
}
