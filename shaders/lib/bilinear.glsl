// Four texels, three lerps. Texel centres lie at half-integers, hence the half.
vec4 bilinear(Texture tex, vec2 uv, int level) {
    vec2 p = uv * vec2(level_size(tex, level)) - 0.5;
    vec2 corner = floor(p), t = p - corner;
    ivec2 at = ivec2(corner);
    vec4 upper = mix(texel(tex, at, level), texel(tex, at + ivec2(1, 0), level), t.x);
    vec4 lower = mix(texel(tex, at + ivec2(0, 1), level), texel(tex, at + ivec2(1, 1), level), t.x);
    return mix(upper, lower, t.y);
}
