// The texel that contains the sample.
vec4 nearest(Texture tex, vec2 uv, int level) {
    return texel(tex, ivec2(floor(uv * vec2(level_size(tex, level)))), level);
}
