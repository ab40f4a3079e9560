// What every filter is given. The upper-case names are listed in viewer/glsl/defines.py.

struct Texture {
#if READS_TEXELS
    sampler2D image;
#endif
#if BORROWS
    sampler2D finest;  // has level 0
    float borrowed;    // 1 if `image` starts at level 1, and 0 if it is whole
#endif
    ivec2 size;
    int first;  // the stored level that the filter sees as level 0
    int last;
    ivec2 wrap;
    mat3x2 transform;
    int uv_set;
    int channel;
#if CLAMPS_TILES
    int tile;  // a tile's side on an image of size `atlas`; 0 for a map with no tiles
    ivec2 atlas;
    ivec4 sampling;  // magnifies linearly, minifies linearly, how many levels it blends, and its anisotropy
#endif
    NEEDED_FIELDS
};

const int WRAP_REPEAT = 0, WRAP_MIRROR = 1, WRAP_CLAMP = 2, WRAP_BORDER = 3;

uniform float fixed_level;
uniform float level_bias;

#include "trace.glsl"
#if TRACING
int frame_number;
#else
uniform int frame_number;
#endif
ivec2 trace_pixel = ivec2(0);

// The pixel being filtered, for filters that draw random numbers.
ivec2 pixel_position() {
    return TRACING == 1 ? trace_pixel : ivec2(gl_FragCoord.xy);
}

// The compiler drops this count from every view but the one that shows it.
float texel_reads = 0.0;

// Known when compiling wherever a material's textures agree, so the other modes cost nothing.
ivec2 wrap_modes(Texture tex) {
    return ivec2(WRAP_S < 0 ? tex.wrap.x : WRAP_S, WRAP_T < 0 ? tex.wrap.y : WRAP_T);
}

// Calling `mip_level` is how a filter takes charge of the `level` setting; one that does not is simply
// shown that level as its level 0.
#include "mip_levels.glsl"

// GLSL's % is undefined below zero, and slow in software. The half keeps rounding off the boundaries.
int wrap_period(int at, int period) {
    if (POWER_OF_TWO) return at & (period - 1);
    return clamp(at - period * int(floor((float(at) + 0.5) / float(period))), 0, period - 1);
}

int wrap_index(int at, int size, int mode) {
    if (mode == WRAP_REPEAT) return wrap_period(at, size);
    if (mode != WRAP_MIRROR) return clamp(at, 0, size - 1);
    int folded = wrap_period(at, 2 * size);
    return min(folded, 2 * size - 1 - folded);
}

bool on_border(Texture tex, ivec2 at, ivec2 wrapped) {
    ivec2 mode = wrap_modes(tex);
    return (mode.x == WRAP_BORDER && wrapped.x != at.x) || (mode.y == WRAP_BORDER && wrapped.y != at.y);
}

#if CLAMPS_TILES
#include "tiles.glsl"
#endif

#if READS_TEXELS
vec4 texel(Texture tex, ivec2 at, int level) {
    texel_reads += 1.0;
    level = clamp(level, 0, tex.last);
#if CLAMPS_TILES
    at = atlas_clamp_texel(tex, at, level);
#endif
    if (TRACING == 1) return trace_read(TRACE_TEXEL, vec2(at), float(level));
    ivec2 size = level_size(tex, level), mode = wrap_modes(tex);
    ivec2 inside = ivec2(wrap_index(at.x, size.x, mode.x), wrap_index(at.y, size.y, mode.y));
#if BORROWS
    vec4 value = texelFetch(tex.image, inside * sign(level), max(level - int(tex.borrowed), 0));
    if (level == 0) value = texelFetch(tex.finest, inside * (1 - sign(level)), 0);
#else
    vec4 value = texelFetch(tex.image, inside, REBASED ? level + tex.first : level);
#endif
    return on_border(tex, at, inside) ? vec4(0.0) : value;
}

#if CLAMPS_TILES
vec4 atlas_tap(Texture tex, vec2 uv, int level) {
    uv = atlas_clamp_uv(tex, uv, level);
    if (TRACING == 1) return trace_read(TRACE_TAP, uv, float(level));
    return textureLod(tex.image, uv, float(level + tex.first));
}

// The two levels' texels differ in size, so each needs a clamp, and a tap, of its own.
vec4 tap(Texture tex, vec2 uv, float level) {
    level = clamp(level, 0.0, float(tex.last));
    if (tex.sampling.z < 2) level = float(tex.sampling.z) * ceil(level - 0.5);
    texel_reads += fract(level) > 0.0 ? 8.0 : 4.0;
    vec4 value = atlas_tap(tex, uv, int(level));
    if (fract(level) > 0.0) value = mix(value, atlas_tap(tex, uv, int(level) + 1), fract(level));
    return value;
}
#else
vec4 tap(Texture tex, vec2 uv, float level) {
    level = clamp(level, 0.0, float(tex.last));
    texel_reads += fract(level) > 0.0 ? 8.0 : 4.0;
    if (TRACING == 1) return trace_read(TRACE_TAP, uv, level);
#if BORROWS
    vec4 value = textureLod(tex.image, uv, max(level - tex.borrowed, 0.0));
    // Software takes both sides of a branch, so an unwanted read is sent to one texel, which stays in cache.
    float is_wanted = ceil(max(tex.borrowed - level, 0.0));
    if (level < tex.borrowed) value = mix(textureLod(tex.finest, uv * is_wanted, 0.0), value, level);
    return value;
#else
    return textureLod(tex.image, uv, REBASED ? level + float(tex.first) : level);
#endif
}
#endif
#endif
