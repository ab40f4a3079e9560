// @summary Our own: a quadrature of hardware taps over the footprint, aimed at the pixel filter.
// @order 160
// @twin hw-aniso
// @derivatives ray
// @mip-kernel kaiser
// @shading per-tap
// @float quality 1 0.25..8 About how many times the usual number of taps to spend.
#include "lib/ellipse.glsl"
#if PER_TAP
#include "lib/lattice.glsl"
#endif

// Taps on a level finer than the footprint's width, over a kernel narrowed by the blur that the level
// already has. "Along" follows the footprint's length, and "across" its width.

// scripts/fit_footprint.py fits each BOX_ and BELL_ constant, for the least error at a given number of reads.
const float BOX_LEAN = 0.535;  // the level follows the footprint's width at 0, and its length at 1
const float BOX_FINER = 4.7;  // texels in that size: enough to draw the box's edges
const float BOX_LONGEST = 21.5;  // the most texels in its length, which caps the cost
const float BOX_BLUR = 0.187;  // a level's own variance, in squared texels, taken off the kernel's
const float BOX_THINNING = 0.16;  // how much further apart taps stand as a row doubles
const float BOX_SPACING_ALONG = 1.0;  // texels between the taps of a short row
const float BOX_SPACING_ACROSS = 2.5;  // wider, since a row's many taps already average
const float BOX_EXTRA_ALONG = 0.69;  // taps added whatever the size, for the ends
const float BOX_EXTRA_ACROSS = 0.83;  // and for the sides
const float BOX_SKEW_ROWS = 13.7;  // the most rows for each unit of skew
const float BOX_SPREAD = 0.23;  // nodes are midpoints at 0, and keep the box's variance at 1
const float BOX_WARP = 0.125;  // crowds nodes towards the edges, as Gauss-Legendre does

const float BELL_LEAN = 0.268;  // as for the box
const float BELL_FINER = 1.16;  // fewer than the box: a bell has no edges
const float BELL_LONGEST = 11.4;  // and is about twice its footprint's length
const float BELL_VARIANCE_ALONG = 1.03;  // times the pixel's; above 1 makes up for the cut tails
const float BELL_VARIANCE_ACROSS = 0.884;  // below 1 makes up for the taps' own blur
const float BELL_BLUR_ALONG = 0.247;  // a level's own variance, in squared texels, taken off the kernel's
const float BELL_BLUR_ACROSS = 0.162;  // less, so that a narrow kernel keeps some width
const float BELL_LEAST_SPAN = 0.44;  // of the width, counted for rows even when the blur covers it
const float BELL_THINNING = 0.236;  // as for the box
const float BELL_SPACING_ALONG = 0.706;  // texels between the taps of a short row
const float BELL_SPACING_ACROSS = 0.93;  // and between rows
const float BELL_EXTRA_ALONG = 0.264;  // taps added whatever the size
const float BELL_EXTRA_ACROSS = 0.386;  // and rows
const float BELL_ROUND_FROM = 0.32;  // the width over length at which a footprint starts to count as round
const float BELL_ROUND_TO = 0.9;  // and at which it wholly does
const float BELL_ROUND_ALONG = 3.7;  // the taps that a round footprint is raised to
const float BELL_ROUND_ACROSS = 2.85;  // and the rows
const float BELL_ROUND_DENSITY = 1.5;  // but no more than this many a texel, so magnifying stays cheap
const float BELL_REACH_ALONG = 1.47;  // the squared offset of two taps, in sigmas; Gauss-Hermite has 1
const float BELL_REACH_ACROSS = 0.937;  // and of two rows
const float BELL_GROWTH_ALONG = 1.06;  // what each further tap adds to that
const float BELL_GROWTH_ACROSS = 1.03;  // and each further row
const float BELL_MOST_REACH = 4.9;  // squared sigmas; taps beyond it weigh too little to pay for
const float BELL_WARP = -0.158;  // crowds nodes towards the middle, where the weight is

// The fit holds these: it scores still pictures at quality 1, and cannot see what they are for.
const float LEVEL_FADE_FROM = GAUSSIAN_PIXELS ? 0.94 : 0.9;  // of an octave; later is cheaper, but pops
const float TAP_FADE_LEAD = 0.14;  // of a step: how early a new row starts to fade in
const float TAP_FADE_LENGTH = 0.35;  // and how long it takes; a fading row costs as much as a whole one
const float QUALITY_POWER = 0.35;  // under a half for each axis, since quality also buys a finer level

const float HALF_LOG2_E = 0.7213;  // exp(-x / 2) is exp2(-HALF_LOG2_E * x)

// In each pair, x runs along the footprint and y across it.
struct Grid {
    mat2 axes;  // in level-0 texels; the nodes span -1..1
    vec2 count;  // fractional while a new row fades in
    vec2 stride;
    float level;
    vec2 falloff;  // a node at t weighs 2^-(falloff . t^2)
};

struct Level {
    float number;
    float texel;  // its side, in level-0 texels
    float blur;  // its squared texel, less that of level 0, which the truth has too
};

// Between the width and the length, so that a round footprint gets about as many taps as a long one.
Level choose_level(Texture tex, vec2 sides, float lean, float finer, float longest) {
    vec2 octaves = log2(max(sides, 1e-6));
    float wanted = max(mix(octaves.y, octaves.x, lean) - log2(finer), octaves.x - log2(longest));
    wanted = mip_level(tex, wanted - 0.5 * log2(param_quality));
    // Two levels cost twice, so the next fades in only just before it takes over.
    float blend = LEVEL_IS_FIXED ? fract(wanted) : smoothstep(LEVEL_FADE_FROM, 1.0, fract(wanted));
    float side = exp2(floor(wanted));
    return Level(floor(wanted) + blend, side * (1.0 + blend), side * side * (1.0 + 3.0 * blend) - 1.0);
}

// Errors average out along a long row, so its taps may stand further apart.
vec2 taps_for(vec2 texels, float thinning, vec2 spacing) {
    return texels / (1.0 + thinning * log2(1.0 + texels)) / spacing * pow(param_quality, QUALITY_POWER);
}

// Taps come in opposite pairs, so their number along the footprint goes up in twos.
const vec2 STEP = vec2(2.0, 1.0);

// Rounded up, but by a steep ramp in place of a jump.
vec2 whole_taps(vec2 wanted) {
    vec2 steps = clamp(wanted / STEP + TAP_FADE_LEAD, 1.0, 32.0);
    return STEP * (floor(steps) + min(fract(steps) / TAP_FADE_LENGTH, 1.0));
}

Grid box_grid(Texture tex, vec2 a, vec2 b) {
    bool swap = dot(a, a) > dot(b, b);
    vec2 longer = swap ? a : b, shorter = swap ? b : a;
    float skew = dot(a, b) / max(dot(longer, longer), 1e-12);
    vec2 upright = shorter - skew * longer;
    vec2 sides = max(vec2(length(longer), length(upright)), 1e-6);
    Level level = choose_level(tex, sides, BOX_LEAN, BOX_FINER, BOX_LONGEST);

    vec2 count = taps_for(sides / level.texel, BOX_THINNING, vec2(BOX_SPACING_ALONG, BOX_SPACING_ACROSS));
    count += vec2(BOX_EXTRA_ALONG, BOX_EXTRA_ACROSS);
    // However thin, a skewed footprint has sloping ends, and it takes several rows to draw them.
    count.y = max(count.y, min(abs(skew) * sides.x / level.texel + BOX_EXTRA_ACROSS, BOX_SKEW_ROWS * abs(skew)));
    count = whole_taps(count);
    // A box's variance is a twelfth of its side squared.
    vec2 narrowed = sqrt(max(1.0 - 12.0 * BOX_BLUR * level.blur / (sides * sides), 0.0));
    mat2 axes = 0.5 * mat2(narrowed.x * longer, skew * longer + narrowed.y * upright);
    vec2 stride = 2.0 / mix(count, sqrt(max(count * count - 1.0, 1.0)), BOX_SPREAD);
    return Grid(axes, count, stride, level.number, vec2(0.0));
}

Grid gaussian_grid(Texture tex, vec2 a, vec2 b) {
    Ellipse e = ellipse(a, b);
    vec2 sides = vec2(e.major, e.minor);
    Level level = choose_level(tex, sides, BELL_LEAN, BELL_FINER, BELL_LONGEST);
    vec2 variance = 0.25 * vec2(BELL_VARIANCE_ALONG, BELL_VARIANCE_ACROSS) * sides * sides;
    vec2 sigma = sqrt(max(variance - vec2(BELL_BLUR_ALONG, BELL_BLUR_ACROSS) * level.blur, 0.0));

    vec2 span = max(4.0 * sigma, vec2(0.0, BELL_LEAST_SPAN * e.minor)) / level.texel;
    vec2 count = taps_for(span, BELL_THINNING, vec2(BELL_SPACING_ALONG, BELL_SPACING_ACROSS));
    count += vec2(BELL_EXTRA_ALONG, BELL_EXTRA_ACROSS);
    // A round footprint is cheap, and can afford to see the creases between its few texels.
    float roundness = smoothstep(BELL_ROUND_FROM, BELL_ROUND_TO, e.minor / max(e.major, 1e-6));
    vec2 least = min(1.0 + BELL_ROUND_DENSITY * span, roundness * vec2(BELL_ROUND_ALONG, BELL_ROUND_ACROSS));
    count = whole_taps(max(count, least));
    // In sigmas. Few taps stay close in, as Gauss-Hermite nodes do, and so keep the variance.
    vec2 squares = vec2(BELL_REACH_ALONG, BELL_REACH_ACROSS);
    squares += vec2(BELL_GROWTH_ALONG, BELL_GROWTH_ACROSS) * (count - 2.0);
    vec2 reach = sqrt(clamp(squares, 0.0, BELL_MOST_REACH + max(log2(param_quality), 0.0)));
    mat2 axes = mat2(e.direction * sigma.x * reach.x, vec2(-e.direction.y, e.direction.x) * sigma.y * reach.y);
    return Grid(axes, count, 2.0 / max(count - 1.0, 1.0), level.number, HALF_LOG2_E * reach * reach);
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0)), a = duv_dx * size, b = duv_dy * size;
    Grid grid = GAUSSIAN_PIXELS ? gaussian_grid(tex, a, b) : box_grid(tex, a, b);
    mat2 to_uv = mat2(grid.axes[0] / size, grid.axes[1] / size);
    // A cubic crowds the nodes towards a box's edges, or a bell's middle; its slope corrects their weights.
    float warp = GAUSSIAN_PIXELS ? BELL_WARP : BOX_WARP;
    // A bell has no edges to line up with, so its rows interleave.
    float stagger = GAUSSIAN_PIXELS ? 1.0 / grid.count.y : 0.0;

    vec4 sum = vec4(0.0);
    vec2 count = STEP * ceil(grid.count / STEP), gap = 0.5 * (count - grid.count);
    float total = 0.0, last_row = 0.5 * (count.y - 1.0);
    // One flat loop: neighbouring pixels run in step, and nested ones would wait for each other twice.
    vec2 node = vec2(0.5, -last_row);
    for (int pairs = clamp(int(0.5 * count.x * count.y), 1, 1024); pairs > 0; pairs--) {
        // New nodes grow from nothing in the middle, and push the others outwards.
        vec2 t = sign(node) * max(abs(node) - gap, 0.0);
        vec2 share = min(abs(node) + 0.5 - gap, 1.0) * vec2(1.0, node.y == 0.0 ? 2.0 : 1.0);
        t = vec2(t.x + stagger * t.y, t.y) * grid.stride;
        share *= 1.0 + warp - 3.0 * warp * t * t;
        t *= 1.0 + warp - warp * t * t;
        float weight = share.x * share.y * (GAUSSIAN_PIXELS ? exp2(-dot(grid.falloff, t * t)) : 1.0);
        sum += weight * (tap(tex, uv + to_uv * t, grid.level) + tap(tex, uv - to_uv * t, grid.level));
        total += 2.0 * weight;
        node = node.y < last_row ? node + vec2(0.0, 1.0) : vec2(node.x + 1.0, -last_row);
    }
    return sum / total;
}
