// The surface at each of the filter's taps, for shading=per-tap (Pharr, Wronski, Salvi and Fajardo 2024,
// "Filtering After Shading with Stochastic Texture Filtering"). Taps are places in the pixel, so that maps
// of any size and transform agree on them. Derivatives are all taken before the loop.
#include "surface.glsl"

#if PER_TAP
uniform int cells;  // fragments along a pixel's side, which share its taps

// One map over the pixel.
struct Patch {
    vec2 uv;
    mat2 slope;
    float level;
};

struct Taps {
    int count;
    vec2 stride;
    bool is_tall;  // there is more detail down than across
    vec2 nearing;  // how fast 1 / w grows, over its value
} taps;

Patch base_patch, opacity_patch, layer_patch, mask_patch;
vec4 tap_tint, tap_solid;

// Texels across and down the pixel.
vec2 texels_spanned(Texture tex) {
    Lookup at = lookup_for(tex);
    vec2 size = vec2(level_size(tex, int(mip_level(tex, 0.0))));
    return min(vec2(length(at.dx * size), length(at.dy * size)), 1e6);
}

vec2 color_detail() {
    // A cut is sharp however large the texels.
    if (ALPHA_CUTS && HAS_BASE + HAS_OPACITY > 0) return vec2(8.0);
    vec2 detail = vec2(0.0);
#if HAS_BASE
    detail = texels_spanned(base_map);
#endif
#if HAS_OPACITY
    detail = max(detail, texels_spanned(opacity_map));
#endif
#if HAS_LAYER && HAS_MASK
    detail = max(detail, max(texels_spanned(layer_map), texels_spanned(mask_map)));
#endif
    return detail;
}

// Normals, and alpha that is cut, are `unblurred`: their mean stands for no point of the surface.
Patch patch_of(Texture tex, bool unblurred) {
    Lookup at = lookup_for(tex);
    vec2 dx = clamp(at.dx, -1e6, 1e6), dy = clamp(at.dy, -1e6, 1e6);
    float scale = exp2(level_bias);
    float level = unblurred ? mip_level(tex, 0.0) : tap_level(tex, dx * scale, dy * scale, taps.count);
    return Patch(at.uv, mat2(dx, dy), level);
}

void plan_taps(vec2 detail) {
    float q = gl_FragCoord.w;
    vec2 nearing = RAY_DERIVATIVES && !AFFINE ? vec2(dFdx(q), dFdy(q)) / q : vec2(0.0);
    int count = tap_count(detail, 1.0 / float(cells * cells));
    taps = Taps(count, tap_stride(count), detail.y >= detail.x, nearing);
    tap_tint = base_factors();
#if HAS_BASE
    base_patch = patch_of(base_map, ALPHA_CUTS);
#elif HAS_SOLID
    tap_solid = read_solid(vertex.position);
#endif
#if HAS_OPACITY
    opacity_patch = patch_of(opacity_map, ALPHA_CUTS);
#endif
#if HAS_LAYER && HAS_MASK
    layer_patch = patch_of(layer_map, false);
    mask_patch = patch_of(mask_map, false);
#endif
}

// What to multiply derivatives by, to reach a tap in perspective. The floor holds it short of the horizon.
vec2 tap_place(int index) {
    vec2 offset = tap_offset(float(index) - 0.5 * float(taps.count - 1), taps.stride);
    if (taps.is_tall) offset = offset.yx;
    return offset / max(1.0 + dot(taps.nearing, offset), 0.1);
}

vec4 read_tap(Texture tex, Patch over, vec2 place) {
#if CLAMPS_TILES
    atlas_enter(tex, tile_chooser(tex, over.uv));
#endif
    return tap(tex, over.uv + over.slope * place, over.level);
}

float channel_at(Texture tex, Patch over, vec2 place) {
    return channel_of(tex, read_tap(tex, over, place));
}

// Premultiplied, as `base_color` is.
vec4 color_at(vec2 place) {
#if HAS_BASE
    vec4 color = possible(read_tap(base_map, base_patch, place));
    if (STRAIGHT_ALPHA) color = premultiply(color);
#else
    vec4 color = HAS_SOLID == 1 ? tap_solid : vec4(1.0);
#endif
#if HAS_LAYER && HAS_MASK
    float share = clamp(channel_at(mask_map, mask_patch, place), 0.0, 1.0);
    color = mix(color, possible(read_tap(layer_map, layer_patch, place)), share);
#endif
#if HAS_OPACITY
    color *= clamp(channel_at(opacity_map, opacity_patch, place), 0.0, 1.0);
#endif
    color *= tap_tint;
    return ALPHA_CUTS ? vec4(color.rgb / max(color.a, 1e-6), 1.0) * step(alpha_cutoff, color.a) : color;
}

vec4 mean_color() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps.count; i++) sum += color_at(tap_place(i));
    return sum / float(taps.count);
}

void emit_taps(vec4 mean) {
    if (ALPHA_CUTS && mean.a == 0.0) discard;
    fragment = share * mean;
}
#endif
