// Marking: each 2 x 2 quad is one lookup, so that dFdx(uv) is duv_dx.
// The names that end in SECRET are declared, and given their endings, by analysis/exercises/bench.py.
uniform Texture marked_map;
uniform sampler2D marked_lookups;  // rows of uv, duv_dx and duv_dy
uniform int marked_rounds;
layout(location = 0) out vec4 marked_color;
layout(location = 1) out vec4 marked_facts;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int column = pixel.x >> 1;
    vec2 duv_dx = texelFetch(marked_lookups, ivec2(column, 1), 0).xy;
    vec2 duv_dy = texelFetch(marked_lookups, ivec2(column, 2), 0).xy;
    vec2 uv = texelFetch(marked_lookups, ivec2(column, 0), 0).xy;
    uv += float(pixel.x & 1) * duv_dx + float(pixel.y & 1) * duv_dy;
    marked_color = filter_texture(marked_map, uv, duv_dx, duv_dy);

    // llvmpipe gives all of a shader's loops one budget. If the filter spent it, this loop is cut short.
    float doubled = 1.0;
    for (int i = 0; i < marked_rounds; i++) doubled += doubled;
    marked_facts = vec4(called_SECRET, doubled, 1.0, float(rounds_SECRET));
}
