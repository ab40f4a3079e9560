// A rectangle of one level's texels, wrapped as filters see them.
uniform Texture base_map;
uniform ivec2 whole;
uniform vec2 fraction;
uniform float stride;
uniform int level, layer;

out vec4 fragment;

void main() {
    ivec2 at = whole + ivec2(floor(fraction + gl_FragCoord.xy * stride));
#if STACKED
    ivec2 size = level_size(base_map, level), mode = wrap_modes(base_map);
    ivec2 inside = ivec2(wrap_index(at.x, size.x, mode.x), wrap_index(at.y, size.y, mode.y));
    fragment = on_border(base_map, at, inside) ? vec4(0.0) : texelFetch(base_map.stack, ivec3(inside, layer), level);
#else
    fragment = texel(base_map, at, level);
#endif
}
