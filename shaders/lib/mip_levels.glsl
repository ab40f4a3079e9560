int last_level(Texture tex) {
    return tex.last;
}

ivec2 level_size(Texture tex, int level) {
    return max(tex.size >> clamp(level, 0, tex.last), 1);
}

// The level to read when the footprint asks for `wanted`.
float mip_level(Texture tex, float wanted) {
    return clamp(LEVEL_IS_FIXED ? fixed_level : wanted, 0.0, float(tex.last));
}
