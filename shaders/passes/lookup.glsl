// A place in a texture with its derivatives, read through the pane's filter.
struct Lookup {
    vec2 uv, dx, dy;
};

#if CLAMPS_TILES
#ifdef CLOSE_UP
flat in vec4 uv0_bounds, uv1_bounds;
#endif

// The point that picks the tile. Rounding and multisampling both put a pixel's centre outside its
// triangle, so it is held a quarter of a texel inside the triangle's bounds.
vec2 tile_chooser(Texture tex, vec2 uv) {
#ifdef CLOSE_UP
    if (CYLINDRICAL) return uv;
    vec4 bounds = tex.uv_set == 1 ? uv1_bounds : uv0_bounds;
    vec2 texels = vec2(tex.atlas) * mat2(abs(tex.transform[0]), abs(tex.transform[1]));
    vec2 inset = min(0.25 / max(texels, 1e-6), 0.5 * (bounds.zw - bounds.xy));
    uv = (tex.uv_set == 1 ? vertex.weighted_uv1 : vertex.weighted_uv0) * unweight();
    return tex.transform * vec3(min(max(uv, bounds.xy + inset), bounds.zw - inset), 1.0);
#else
    return uv;
#endif
}

// A table or a formula has no texels to clamp, so the footprint's bounding box is cut to the tile.
Lookup cut_to_tile(Texture tex, Lookup at) {
    vec2 size = vec2(tex.size), reach = 0.5 * (abs(at.dx) + abs(at.dy));
    vec4 ends = (vec4(atlas_texels(tex, tex.size)) + vec4(0.0, 0.0, 1.0, 1.0)) / size.xyxy;
    vec2 least = max(reach, 0.5 / size), from = at.uv - least, to = at.uv + least;
    if (!atlas_is_entered || all(greaterThanEqual(vec4(from, ends.zw), vec4(ends.xy, to)))) return at;
    from = clamp(from, ends.xy, ends.zw - 1.0 / size);
    to = clamp(to, ends.xy + 1.0 / size, ends.zw);
    vec2 sides = min(to - from, 2.0 * reach);
    return Lookup(0.5 * (from + to), vec2(sides.x, 0.0), vec2(0.0, sides.y));
}
#endif

vec4 read_at(Texture tex, Lookup at) {
    // Scaling the footprint biases any filter's level. The clamp keeps squares finite at the horizon.
    float scale = BIASED ? exp2(level_bias) : 1.0;
    at = Lookup(at.uv, clamp(at.dx * scale, -1e6, 1e6), clamp(at.dy * scale, -1e6, 1e6));
#if CLAMPS_TILES
    atlas_enter(tex, tile_chooser(tex, at.uv));
    if (READS_TEXELS == 0) at = cut_to_tile(tex, at);
#endif
    return filter_texture(tex, at.uv, at.dx, at.dy);
}

// Negative lobes overshoot, and there is no negative light, nor cover beyond all. NaN stays, to be seen.
vec4 possible(vec4 color) {
    color = mix(color, vec4(0.0), lessThan(color, vec4(0.0)));
    return vec4(color.rgb, color.a > 1.0 ? 1.0 : color.a);
}
