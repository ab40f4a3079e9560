// @summary A summed-area table: the exact mean of the footprint's bounding box, whatever its size.
// @order 120
// @needs table
#include "lib/table.glsl"

// Crow 1984, "Summed-Area Tables for Texture Mapping". Along one axis, the integral up to a point is
// `repeats` whole images, plus `side` times (the table at `index` plus `part` of the next texel).
struct End {
    float repeats, side, part;
    int index;
};

End end_at(float x, float size, int mode) {
    float repeats = mode == WRAP_REPEAT ? floor(x / size) : mode == WRAP_MIRROR ? 2.0 * floor(0.5 * x / size + 0.5) : 0.0;
    x -= repeats * size;
    float side = mode == WRAP_MIRROR && x < 0.0 ? -1.0 : 1.0;
    x = mode == WRAP_CLAMP ? x : clamp(side * x, 0.0, size);
    // Past a clamped edge, the part grows beyond one texel.
    float index = clamp(floor(x), 0.0, size - 1.0);
    return End(repeats, side, x - index, int(index));
}

// A span is three terms: the whole texels, and a part of one at each end.
struct Span {
    int corners[5];
    vec3 whole;  // the multiples of corners 0, 2 and 4 that make the whole texels
    vec2 parts;
};

Span span(float from, float to, int size, int mode) {
    End a = end_at(from, float(size), mode), b = end_at(to, float(size), mode);
    return Span(int[5](a.index, a.index + 1, b.index, b.index + 1, size),
                vec3(-a.side, b.side, b.repeats - a.repeats), vec2(-a.side * a.part, b.side * b.part));
}

// Whole multiples only, so the coarse parts cancel exactly; fractions must wait until they have.
void terms(Span s, mat2x4 at[5], out mat2x4 term[3]) {
    term[0] = s.whole.x * at[0] + s.whole.y * at[2] + s.whole.z * at[4];
    term[1] = at[1] - at[0];
    term[2] = at[3] - at[2];
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    ivec2 size = level_size(tex, 0), mode = wrap_modes(tex);
    vec2 p = uv * vec2(size);
    // A box of one texel is bilinear filtering, which is right under magnification.
    vec2 reach = 0.5 * max((abs(duv_dx) + abs(duv_dy)) * vec2(size), max(vec2(1.0), abs(p) * 1e-6));
    vec2 from = p - reach, to = p + reach;
    Span across = span(from.x, to.x, size.x, mode.x), down = span(from.y, to.y, size.y, mode.y);

    mat2x4 columns[15], line[5], term[3];
    for (int y = 0; y < 5; y++) {
        for (int x = 0; x < 5; x++) line[x] = summed(tex, ivec2(across.corners[x], down.corners[y]));
        terms(across, line, term);
        for (int i = 0; i < 3; i++) columns[5 * i + y] = term[i];
    }
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 3; i++) {
        for (int y = 0; y < 5; y++) line[y] = columns[5 * i + y];
        terms(down, line, term);
        vec4 column = term[0] * vec2(1.0) + down.parts.x * (term[1] * vec2(1.0)) + down.parts.y * (term[2] * vec2(1.0));
        sum += vec3(1.0, across.parts)[i] * column;
    }
    return sum / ((to.x - from.x) * (to.y - from.y));
}
