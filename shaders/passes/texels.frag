// A rectangle of one level's texels, wrapped as filters see them.
uniform Texture base_map;
uniform ivec2 whole;
uniform vec2 fraction;
uniform float stride;
uniform int level;

out vec4 fragment;

void main() {
    fragment = texel(base_map, whole + ivec2(floor(fraction + gl_FragCoord.xy * stride)), level);
}
