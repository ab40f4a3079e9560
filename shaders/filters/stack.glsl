// @summary Our own: a few fitted taps on a stack of Gaussian blurs, three to an octave.
// @order 170
// @twin hw-aniso
// @derivatives ray
// @needs stack
// @float quality 1 0.25..2 Fewer taps below 1, and more on long footprints above it.
#include "lib/ellipse.glsl"
#include "lib/stack.glsl"
#include "lib/stack_gaussian.glsl"
#include "lib/stack_box.glsl"

// The pixel's kernel as a mixture of round Gaussians, each one tap on a slice of the stack. A table has the
// mixtures: a row for each width of footprint, and a column for each ratio of length to width.
// scripts/stack_fit models this file, and fits the tables to it; docs/stack.md has the method.
const float ROWS_AN_OCTAVE = 3.0, COLUMNS_AN_OCTAVE = GAUSSIAN_PIXELS ? 4.0 : 2.0;
const float ROWS = GAUSSIAN_PIXELS ? 9.0 : 12.0, COLUMNS = 5.0 * COLUMNS_AN_OCTAVE;
const float FADE = 0.02;  // of a cell, in which the next takes over; both are read meanwhile
const float TENT = 1.0 / 6.0;  // the variance of bilinear interpolation
const float LONGEST = 28.0;  // the ratio that long footprints are fattened towards
const float HUGE = 1e8;  // texels; a horizon's footprint is cut to this, so that its fourth power is finite

// Sigmas, in level-0 texels.
struct Shape {
    vec2 direction;
    float along, across;
    float skew;  // how far a box's short side leans along its long one
};

Shape box_shape(vec2 longer, vec2 shorter) {
    vec2 d = normalize(longer + vec2(1e-12, 0.0));
    float across = d.x * shorter.y - d.y * shorter.x, skew = dot(d, shorter), side = sqrt(12.0);
    return Shape(d, dot(d, longer) / side, abs(across) / side, (across < 0.0 ? -skew : skew) / side);
}

// Of a level's three layers, as in viewer/images/stack_blurs.py.
vec3 blurs_on(float level) {
    vec3 variances = 0.73 * 0.73 * exp2(2.0 * level) * vec3(1.0, 1.587401, 2.519842);
    return level < 0.5 ? vec3(0.0, 0.53, 0.92) : sqrt(variances - TENT);
}

float of_layer(vec3 each, float layer) {
    return layer < 0.5 ? each.x : layer < 1.5 ? each.y : each.z;
}

// A pair's x along the footprint, its y across it, and the root of its weight.
vec3 unpacked(uint word) {
    ivec3 codes = ivec3(int(word & 1023u), int((word >> 10u) & 1023u), int((word >> 20u) & 1023u));
    return vec3(codes) * vec3(0.004, 0.005, 0.001) - vec3(0.5, 2.5, 0.0);
}

// One cell's taps, which come in opposite pairs. They slide and change weight with `phase`, the way through
// the row. `side` is -1 for their mirror image.
vec4 mixture(Texture tex, vec2 uv, Shape shape, vec2 at, float phase, float side) {
    // Past the table's end, its last octave serves again on coarser levels.
    float octaves = max(floor((at.x - ROWS + 0.5) / ROWS_AN_OCTAVE) + 1.0, 0.0);
    int index = int((at.x - ROWS_AN_OCTAVE * octaves) * COLUMNS + at.y);
    int cell = GAUSSIAN_PIXELS ? GAUSSIAN_CELLS[index] : BOX_CELLS[index];
    texel_reads += 1.0;
    float level = floor(mip_level(tex, float((cell >> 5) & 7) + octaves) + 0.5);

    // The taps' own blur makes up some of the length.
    float variance = shape.across * shape.across, held = variance * variance / (variance + TENT);
    float reach = sqrt(max(shape.along * shape.along - (GAUSSIAN_PIXELS ? 0.75 : 0.3) * held, 0.0));
    vec2 to_uv = 1.0 / vec2(level_size(tex, 0)), d = shape.direction;
    vec2 along = d * to_uv * reach, skew = d * to_uv * (side * shape.skew);
    vec2 across = vec2(-d.y, d.x) * to_uv * (side * shape.across);
    vec3 blurs = blurs_on(level), narrowed = sqrt(max(1.0 - blurs * blurs / (variance + 0.01), 0.04));

    vec4 sum = vec4(0.0);
    float total = 0.0;
    int number = cell >> 8, left = cell & 31;
    // The loops test at the bottom: a software driver runs a loop's body once more if it tests at the top.
    do {
        uvec4 entry = GAUSSIAN_PIXELS ? GAUSSIAN_PAIRS[number] : BOX_PAIRS[number];  // holds two pairs
        texel_reads += 1.0;
        number++;
        int until = max(left - 2, 0);
        do {
            vec3 t = mix(unpacked(entry.x), unpacked(entry.y), phase);
            float layer = LEVEL_IS_FIXED ? 0.0 : float(int(entry.x >> 30u)), weight = t.z * t.z;
            float blur = of_layer(blurs, layer);
            vec2 offset = t.x * along + t.y * (GAUSSIAN_PIXELS ? across : skew + of_layer(narrowed, layer) * across);
            vec4 one = stack_tap(tex, uv + offset, level, layer, blur);
            sum += weight * (one + stack_tap(tex, uv - offset, level, layer, blur));
            total += weight;
            entry = entry.zwzw;
            left--;
        } while (left > until);
    } while (left > 0);
    return sum * (0.5 / total);
}

vec4 filtered(Texture tex, vec2 uv, Shape shape) {
    float length2 = shape.along * shape.along + shape.skew * shape.skew + TENT, longest = LONGEST * param_quality;
    // Errors average out along a long footprint, so it can stand to be wider, and then needs fewer taps.
    float width2 = shape.across * shape.across + TENT;
    width2 = min(length(vec2(width2, length2 / (longest * longest))), length2);
    shape.across = sqrt(max(width2 - TENT, 0.0));

    vec2 place = 0.5 * vec2(ROWS_AN_OCTAVE, COLUMNS_AN_OCTAVE) * log2(vec2(width2 / TENT, length2 / width2));
    // Quality borrows another column's pattern. One with more taps suits only a footprint that is long already.
    place.y += log2(param_quality) * (param_quality < 1.0 ? 0.5 * COLUMNS_AN_OCTAVE : 0.11 * place.y);
    place = clamp(place, vec2(0.0), vec2(120.0, COLUMNS - 0.5));
    vec2 cell = floor(place), d = shape.direction;
    // The table is for footprints 0 to 45 degrees off the texels' rows, and its mirror image for the next 45.
    // They change places just off the axes, where so many views lie.
    float mirrored = clamp((0.12 - 4.0 * d.x * d.y * (d.x * d.x - d.y * d.y)) / 0.045, 0.0, 1.0);
    vec3 next = vec3(max((place - cell - 1.0) / FADE + 1.0, 0.0), mirrored);

    // One mixture, or more near an edge of its cell.
    vec4 color = vec4(0.0);
    vec3 first = vec3(0.0, 0.0, floor(mirrored)), last = ceil(next), corner = first;
    do {
        vec3 share = mix(1.0 - next, next, corner);
        vec2 at = cell + corner.xy;
        color += share.x * share.y * share.z * mixture(tex, uv, shape, at, place.x - at.x, 1.0 - 2.0 * corner.z);
        corner.x += 1.0;
        if (corner.x > last.x) corner = vec3(0.0, corner.y + 1.0, corner.z);
        if (corner.y > last.y) corner = vec3(0.0, 0.0, corner.z + 1.0);
    } while (corner.z <= last.z);
    return color;
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    vec2 a = clamp(duv_dx * size, -HUGE, HUGE), b = clamp(duv_dy * size, -HUGE, HUGE);
    Ellipse e = ellipse(a, b);

    // Taps run along the footprint, but a circle has no long axis and a square has two. Just past those
    // shapes, a direction that holds still fades into the true one.
    float stretch = GAUSSIAN_PIXELS ? e.major / max(e.minor, 1e-12) : length(b) / max(length(a), 1e-12);
    float next = clamp((stretch - 1.015) / 0.02, 0.0, 1.0), turn = floor(next);
    vec4 color = vec4(0.0);
    do {
        Shape shape = box_shape(turn > 0.5 ? b : a, turn > 0.5 ? a : b);
        if (GAUSSIAN_PIXELS) shape = Shape(turn > 0.5 ? e.direction : vec2(0.96, 0.28), 0.5 * e.major, 0.5 * e.minor, 0.0);
        color += mix(1.0 - next, next, turn) * filtered(tex, uv, shape);
        turn += 1.0;
    } while (turn <= ceil(next));
    return color;
}
