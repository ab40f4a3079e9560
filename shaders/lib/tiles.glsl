// clamp-tile: each tile of an atlas is read as a texture of its own, clamped to its edge (NVIDIA 2004,
// "Improve Batching Using Texture Atlases"). viewer/images/atlas.py makes the levels by the same rule.

// The tile of the lookup in progress, and the repeat of the image that holds it.
bool atlas_is_entered = false;
ivec2 atlas_tile = ivec2(0), atlas_repeat = ivec2(0);

ivec2 atlas_tile_count(Texture tex) {
    return ivec2(ceil((vec2(tex.atlas) - 0.5) / float(max(tex.tile, 1))));
}

bvec2 atlas_is_mirrored(Texture tex) {
    return equal(ivec2(equal(wrap_modes(tex), ivec2(WRAP_MIRROR))) & atlas_repeat, ivec2(1));
}

void atlas_enter(Texture tex, vec2 uv) {
    atlas_is_entered = tex.tile > 0;
    // Past a clamped edge there is only the edge's own tile.
    vec2 repeat = mix(floor(uv), vec2(0.0), equal(wrap_modes(tex), ivec2(WRAP_CLAMP)));
    atlas_repeat = ivec2(repeat);
    uv = clamp(mix(uv - repeat, 1.0 - (uv - repeat), atlas_is_mirrored(tex)), 0.0, 1.0);
    atlas_tile = min(ivec2(uv * vec2(tex.atlas) / float(max(tex.tile, 1))), atlas_tile_count(tex) - 1);
}

// A texel belongs to the tile under its centre, but a narrow last tile always keeps one.
ivec2 atlas_first_texel(Texture tex, ivec2 tile, ivec2 size) {
    ivec2 edge = tile * tex.tile, near = ivec2(vec2(edge) / vec2(tex.atlas) * vec2(size));
    // Settled in integers, whose difference is small even if the products overflow.
    near += ivec2(lessThan((2 * near + 1) * tex.atlas - 2 * edge * size, ivec2(0)));
    return min(near, size - atlas_tile_count(tex) + tile);
}

// The tile's first and last texels on a level of this size, before wrapping.
ivec4 atlas_texels(Texture tex, ivec2 size) {
    ivec4 ends = ivec4(atlas_first_texel(tex, atlas_tile, size), atlas_first_texel(tex, atlas_tile + 1, size) - 1);
    ends += ivec2(atlas_is_mirrored(tex)).xyxy * (size.xyxy - 1 - ends.zwxy - ends);
    return ends + (atlas_repeat * size).xyxy;
}

ivec2 atlas_clamp_texel(Texture tex, ivec2 at, int level) {
    ivec4 ends = atlas_texels(tex, level_size(tex, level));
    return atlas_is_entered ? clamp(at, ends.xy, ends.zw) : at;
}

// Between the centres of the tile's outer texels, where a bilinear tap reads nothing else.
vec2 atlas_clamp_uv(Texture tex, vec2 uv, int level) {
    ivec2 size = level_size(tex, level);
    // Taps are moved to the first repeats, where float32 can hit a centre; the inspector wants them in place.
    ivec2 back = TRACING == 1 ? ivec2(0) : (atlas_repeat & ~1) * ivec2(lessThan(wrap_modes(tex), ivec2(WRAP_CLAMP)));
    vec4 ends = (vec4(atlas_texels(tex, size) - (back * size).xyxy) + 0.5) / vec2(size).xyxy;
    return atlas_is_entered ? clamp(uv - vec2(back), ends.xy, ends.zw) : uv;
}
