// What lib/texture.glsl gives a filter, for an engine's plain texture. `export` reads `Texture` as a sampler,
// and `tex.size` as `export_size`; it keeps only what the filter uses. Names that the viewer lacks start
// with `export_`, which is taken off again.

const int WRAP_REPEAT = 0;
const int WRAP_MIRROR = 1;
const int WRAP_CLAMP = 2;
const int WRAP_BORDER = 3;

// Set at the start of each lookup.
ivec2 export_size;
int export_first;  // the stored level that the filter sees as level 0
int export_last;
ivec2 export_pixel;
int frame_number;

const ivec2 export_wrap = ivec2(WRAP_S, WRAP_T);

float texel_reads;  // `export` drops the statements that count

ivec2 pixel_position() {
    return export_pixel;
}

ivec2 wrap_modes(Texture tex) {
    return tex.wrap;
}

#include "lib/mip_levels.glsl"

// `at` modulo `period`, since % is undefined below zero. The half keeps rounding off the boundaries.
ivec2 export_modulo(ivec2 at, ivec2 period) {
    return clamp(at - period * ivec2(floor((vec2(at) + 0.5) / vec2(period))), ivec2(0), period - 1);
}

#if READS_TEXELS
// One texel, wrapped.
vec4 texel(Texture tex, ivec2 at, int wanted) {
    int level = clamp(wanted, 0, tex.last);
    ivec2 size = level_size(tex, level);
#if WRAP_S == 0
    ivec2 inside = export_modulo(at, size);
#elif WRAP_S == 1
    ivec2 folded = export_modulo(at, 2 * size), inside = min(folded, 2 * size - 1 - folded);
#else
    ivec2 inside = clamp(at, ivec2(0), size - 1);
#endif
#if WRAP_S == 3
    if (inside != at) return vec4(0.0);
#endif
    return texelFetch(tex.image, inside, REBASED ? level + tex.first : level);
}

// A bilinear lookup that stays between the outermost texels' centres, so the sampler's wrap mode plays no part.
vec4 export_level_tap(Texture tex, vec2 uv, int level) {
    vec2 size = vec2(level_size(tex, level));
    vec2 inside = clamp(WRAP_S == WRAP_MIRROR ? 1.0 - abs(1.0 - 2.0 * fract(0.5 * uv)) : uv, 0.5 / size, 1.0 - 0.5 / size);
    vec4 value = textureLod(tex.image, inside, float(REBASED ? level + tex.first : level));
#if WRAP_S == 3
    // The border's share of the lookup is transparent black.
    vec2 cover = max(1.0 - abs(uv - inside) * size, 0.0);
    value *= cover.x * cover.y;
#endif
    return value;
}

// One lookup by the sampler: bilinear, or trilinear at a fractional level.
vec4 tap(Texture tex, vec2 uv, float wanted) {
    float level = clamp(wanted, 0.0, float(tex.last));
#if WRAP_S == 0
    return textureLod(tex.image, uv, REBASED ? level + float(tex.first) : level);
#else
    vec4 value = export_level_tap(tex, uv, int(level));
    if (fract(level) > 0.0) value = mix(value, export_level_tap(tex, uv, int(level) + 1), fract(level));
    return value;
#endif
}
#endif
