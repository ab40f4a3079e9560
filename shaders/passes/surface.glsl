// The point under a fragment, and its textures read through the pane's filter.
#include "fragment.glsl"
#include "lookup.glsl"
#include "maps.glsl"
#include "solid.glsl"
#include "lib/srgb.glsl"

uniform vec4 base_factor;

const float TURN = 6.283185307;

// Igehy 1999, "Tracing Ray Differentials", for the ray's own triangle. A value over w is linear on
// screen, and so is 1 / w: their differences are exact, and the quotient rule does the rest.
mat2x3 ray_differentials(vec3 value) {
    float q = gl_FragCoord.w;
    return mat2x3(dFdx(value * q) - value * dFdx(q), dFdy(value * q) - value * dFdy(q)) / q;
}

Lookup differentiate(vec2 uv) {
    // Affine coordinates are linear on screen already.
    if (!RAY_DERIVATIVES || AFFINE) return Lookup(uv, dFdx(uv), dFdy(uv));
    mat2x3 d = ray_differentials(vec3(uv, 0.0));
    return Lookup(uv, d[0].xy, d[1].xy);
}

// An angle in turns, with no jump inside this 2 x 2 quad of fragments: of two versions that jump on
// opposite sides, the whole quad takes one that is smooth here (Tarini 2012).
float seamless(float turns) {
    float jumps = step(0.5, fwidth(turns));
    return jumps + fwidth(jumps) > 0.0 ? fract(turns) : turns;
}

Lookup cylinder_lookup() {
    vec3 p = vertex.position;
    vec2 uv = vec2(seamless(atan(p.y, p.x) / TURN), p.z);
    if (!RAY_DERIVATIVES) return Lookup(uv, dFdx(uv), dFdy(uv));
    mat2x3 d = ray_differentials(fine_position());
    vec2 around = vec2(-p.y, p.x) / (TURN * dot(p.xy, p.xy));
    return Lookup(uv, vec2(dot(around, d[0].xy), d[0].z), vec2(dot(around, d[1].xy), d[1].z));
}

// Longitude and latitude, with -z in the middle of the image and y at its top.
Lookup direction_lookup(vec3 d) {
    // The tiny term keeps atan defined at the poles.
    vec2 uv = vec2(seamless(atan(d.x, 1e-20 - d.z) / TURN) + 0.5, 2.0 * atan(length(d.xz), d.y) / TURN);
    return Lookup(uv, dFdx(uv), dFdy(uv));
}

Lookup coordinates(int uv_set) {
    if (DIRECTIONAL) return direction_lookup(vertex.position);
    vec2 uv = (HAS_UV1 && uv_set == 1 ? vertex.weighted_uv1 : vertex.weighted_uv0) * unweight();
    Lookup at = CYLINDRICAL ? cylinder_lookup() : differentiate(uv);
#ifdef CLOSE_UP
    if (!CYLINDRICAL) at = differentiate(fine_uv(uv_set));
    if (!CYLINDRICAL) at.uv = uv;
#endif
    if (HAS_RAMP) {
        Lookup by_height = differentiate(vec2(vertex.position.y, 0.0));
        if (uv_set == 2) at = by_height;
    }
    return at;
}

Lookup lookup_for(Texture tex) {
    Lookup at = coordinates(tex.uv_set);
    if (DIRECTIONAL || !TRANSFORMED) return at;
    return Lookup(tex.transform * vec3(at.uv, 1.0), mat2(tex.transform) * at.dx, mat2(tex.transform) * at.dy);
}

Lookup base_lookup() {
#if HAS_BASE
    return lookup_for(base_map);
#else
    return coordinates(0);
#endif
}

vec4 read_map(Texture tex) {
    return read_at(tex, lookup_for(tex));
}

float channel_of(Texture tex, vec4 value) {
    return dot(value, vec4(equal(ivec4(tex.channel), ivec4(0, 1, 2, 3))));
}

float read_channel(Texture tex) {
    return channel_of(tex, read_map(tex));
}

// Raw numbers are filtered as they are, but still lit as the light that they stand for.
vec3 as_light(vec3 filtered) {
    return RAW ? decode_srgb(filtered) : filtered;
}

vec4 premultiply(vec4 color) {
    return vec4(color.rgb * color.a, color.a);
}

vec3 straight_color(vec4 color) {
    return color.a > 1e-6 ? color.rgb / color.a : vec3(0.0);
}

vec4 read_color(Texture tex) {
    vec4 color = possible(read_map(tex));
    return STRAIGHT_ALPHA ? premultiply(color) : color;
}

// Colour beyond alpha is light that the texel adds, with no surface to be lit.
vec3 glow_of(vec4 base) {
    return BASE_GLOWS ? max(base.rgb - base.a, 0.0) * (1.0 - base.a) : vec3(0.0);
}

// The material's colour and the vertices'; premultiplied.
vec4 base_factors() {
    vec4 factor = HAS_COLORS ? base_factor * vertex.weighted_color * unweight() : base_factor;
#ifdef MULTISAMPLED
    // Outside a sliver, extrapolated colours have no bound.
    if (HAS_COLORS) factor = base_factor * clamp(vertex.weighted_color * unweight(), 0.0, 1.0);
#endif
    return ALPHA_BLENDS || ALPHA_CUTS ? premultiply(factor) : vec4(factor.rgb, 1.0);
}

// What multiplies the base texture; premultiplied.
vec4 base_tint() {
    vec4 color = base_factors();
#if HAS_OPACITY
    color *= clamp(read_channel(opacity_map), 0.0, 1.0);
#endif
    return color;
}

vec4 base_color() {
#if HAS_BASE
    vec4 color = read_color(base_map);
#elif HAS_SOLID
    vec4 color = read_solid(vertex.position);
#else
    vec4 color = vec4(1.0);
#endif
#if HAS_LAYER && HAS_MASK
    color = mix(color, possible(read_map(layer_map)), clamp(read_channel(mask_map), 0.0, 1.0));
#endif
    return base_tint() * color;
}

#include "emit.glsl"
