// @summary Our own: a quadrature of hardware taps over the footprint, aimed at the pixel filter.
// @order 160
// @twin hw-aniso
// @derivatives ray
// @mip-kernel kaiser
// @float quality 1 0.25..8 About how many times the usual number of taps to spend.
#include "lib/ellipse.glsl"

// Taps on a level finer than the footprint's width, over a kernel narrowed by the blur that the level
// already has. The constants were fitted together, for the least error at a given number of taps.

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
    float blend = LEVEL_IS_FIXED ? fract(wanted) : smoothstep(GAUSSIAN_PIXELS ? 0.94 : 0.9, 1.0, fract(wanted));
    float side = exp2(floor(wanted));
    return Level(floor(wanted) + blend, side * (1.0 + blend), side * side * (1.0 + 3.0 * blend) - 1.0);
}

// Errors average out along a long row, so its taps may stand further apart.
vec2 taps_for(vec2 texels, float thinning, vec2 spacing) {
    return texels / (1.0 + thinning * log2(1.0 + texels)) / spacing * pow(param_quality, 0.35);
}

// Taps come in opposite pairs, so their number along the footprint goes up in twos.
const vec2 STEP = vec2(2.0, 1.0);

// Rounded up, but by a steep ramp in place of a jump.
vec2 whole_taps(vec2 wanted) {
    vec2 steps = clamp(wanted / STEP + 0.14, 1.0, 32.0);
    return STEP * (floor(steps) + min(fract(steps) / 0.35, 1.0));
}

Grid box_grid(Texture tex, vec2 a, vec2 b) {
    bool swap = dot(a, a) > dot(b, b);
    vec2 longer = swap ? a : b, shorter = swap ? b : a;
    float skew = dot(a, b) / max(dot(longer, longer), 1e-12);
    vec2 upright = shorter - skew * longer;
    vec2 sides = max(vec2(length(longer), length(upright)), 1e-6);
    Level level = choose_level(tex, sides, 0.535, 4.7, 21.5);

    vec2 count = taps_for(sides / level.texel, 0.16, vec2(1.0, 2.5)) + vec2(0.69, 0.83);
    // However thin, a skewed footprint has sloping ends, and it takes several rows to draw them.
    count.y = max(count.y, min(abs(skew) * sides.x / level.texel + 0.83, 13.7 * abs(skew)));
    count = whole_taps(count);
    // A box's variance is a twelfth of its side squared.
    vec2 narrowed = sqrt(max(1.0 - 12.0 * 0.187 * level.blur / (sides * sides), 0.0));
    mat2 axes = 0.5 * mat2(narrowed.x * longer, skew * longer + narrowed.y * upright);
    vec2 stride = 2.0 / mix(count, sqrt(max(count * count - 1.0, 1.0)), 0.23);
    return Grid(axes, count, stride, level.number, vec2(0.0));
}

Grid gaussian_grid(Texture tex, vec2 a, vec2 b) {
    Ellipse e = ellipse(a, b);
    vec2 sides = vec2(e.major, e.minor);
    Level level = choose_level(tex, sides, 0.268, 1.16, 11.4);
    vec2 sigma = sqrt(max(0.25 * vec2(1.03, 0.884) * sides * sides - vec2(0.247, 0.162) * level.blur, 0.0));

    vec2 span = max(4.0 * sigma, vec2(0.0, 0.44 * e.minor)) / level.texel;
    vec2 count = taps_for(span, 0.236, vec2(0.706, 0.93)) + vec2(0.264, 0.386);
    // A round footprint is cheap, and can afford to see the creases between its few texels.
    float roundness = smoothstep(0.32, 0.9, e.minor / max(e.major, 1e-6));
    count = whole_taps(max(count, min(1.0 + 1.5 * span, roundness * vec2(3.7, 2.85))));
    // In sigmas. Few taps stay close in, as Gauss-Hermite nodes do, and so keep the variance.
    vec2 squares = vec2(1.47, 0.937) + vec2(1.06, 1.03) * (count - 2.0);
    vec2 reach = sqrt(clamp(squares, 0.0, 4.9 + max(log2(param_quality), 0.0)));
    mat2 axes = mat2(e.direction * sigma.x * reach.x, vec2(-e.direction.y, e.direction.x) * sigma.y * reach.y);
    return Grid(axes, count, 2.0 / max(count - 1.0, 1.0), level.number, 0.7213 * reach * reach);
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0)), a = duv_dx * size, b = duv_dy * size;
    Grid grid = GAUSSIAN_PIXELS ? gaussian_grid(tex, a, b) : box_grid(tex, a, b);
    mat2 to_uv = mat2(grid.axes[0] / size, grid.axes[1] / size);
    // A cubic crowds the nodes towards a box's edges, or a bell's middle; its slope corrects their weights.
    const float WARP = GAUSSIAN_PIXELS ? -0.158 : 0.125;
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
        share *= 1.0 + WARP - 3.0 * WARP * t * t;
        t *= 1.0 + WARP - WARP * t * t;
        float weight = share.x * share.y * (GAUSSIAN_PIXELS ? exp2(-dot(grid.falloff, t * t)) : 1.0);
        sum += weight * (tap(tex, uv + to_uv * t, grid.level) + tap(tex, uv - to_uv * t, grid.level));
        total += 2.0 * weight;
        node = node.y < last_row ? node + vec2(0.0, 1.0) : vec2(node.x + 1.0, -last_row);
    }
    return sum / total;
}
