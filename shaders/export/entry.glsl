// The function that an engine calls. `export` puts this after the filter.

void export_globals();  // stands for the filter's globals that need working out

#if SEEDED
vec4 export_seeded(Texture image, vec2 uv, vec2 duv_dx, vec2 duv_dy, ivec2 pixel, int frame) {
    export_pixel = pixel;
    frame_number = frame;
#else
vec4 export_entry(Texture image, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
#endif
    export_size = textureSize(image, 0).xy;
    // A full chain's last level. The half keeps rounding off the powers of two.
    export_last = int(log2(float(max(export_size.x, export_size.y)) + 0.5));
    if (REBASED) {
        // The filter chooses no level, so it is shown the fixed one as its level 0.
        export_first = min(int(ceil(fixed_level - 0.5)), export_last);
        export_size = max(export_size >> export_first, 1);
        export_last -= export_first;
    }
    export_globals();
    // The clamp keeps squares finite at a horizon.
    vec2 dx = clamp(BIASED ? duv_dx * exp2(level_bias) : duv_dx, -1e6, 1e6);
    vec2 dy = clamp(BIASED ? duv_dy * exp2(level_bias) : duv_dy, -1e6, 1e6);
    vec4 color = filter_texture(image, uv, dx, dy);
    // Negative lobes overshoot, and there is no negative light, nor cover beyond all.
    return vec4(max(color.rgb, 0.0), clamp(color.a, 0.0, 1.0));
}

#if SEEDED
vec4 export_entry(Texture image, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
#if KNOWS_PIXEL
    return export_seeded(image, uv, duv_dx, duv_dy, ivec2(gl_FragCoord.xy), 0);
#else
    return export_seeded(image, uv, duv_dx, duv_dy, floatBitsToInt(uv) & 0xffff, 0);
#endif
}
#endif
