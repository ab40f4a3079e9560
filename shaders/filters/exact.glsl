// @summary An ideal checkerboard, integrated over the footprint with no texels at all.
// @order 180
// @needs checker
// @derivatives ray
#include "lib/ellipse.glsl"

// The most squares that a side may cross. Longer footprints are shortened; their mean is grey by then.
const int LONGEST = 96;

// Along one axis: +1 or -1 for a square's parity, and 1 for being there at all. Both are 0 on a border.
vec2 stripe(int at, int cells, int mode) {
    // The squares' count need not be a power of two, even where the texture's size is.
    int period = mode == WRAP_MIRROR ? 2 * cells : cells;
    int folded = at - period * int(floor((float(at) + 0.5) / float(period)));
    int index = mode <= WRAP_MIRROR ? min(folded, 2 * cells - 1 - folded) : clamp(at, 0, cells - 1);
    return mode == WRAP_BORDER && index != at ? vec2(0.0) : vec2(1.0 - 2.0 * float(index & 1), 1.0);
}

// The board is a product f(x) g(y), so by Green's theorem its integral over the footprint is that of
// F(x) g(y) dy round the outline, where F is the integral of f. This walks one side, square by square.
void walk(Texture tex, ivec2 origin, vec2 from, vec2 side, inout vec2 F, inout vec2 integral) {
    ivec2 mode = wrap_modes(tex), cell = origin + ivec2(floor(from));
    vec2 ahead = step(0.0, side), pace = 1.0 / max(abs(side), 1e-20);
    vec2 next = abs(floor(from) + ahead - from) * pace;
    float t = 0.0;
    for (int i = 0; i < 2 * LONGEST + 3 && t < 1.0; i++) {
        float stop = min(min(next.x, next.y), 1.0);
        vec2 moved = side * (stop - t), rise = stripe(cell.x, tex.cells.x, mode.x) * moved.x;
        integral += (F + 0.5 * rise) * stripe(cell.y, tex.cells.y, mode.y) * moved.y;
        F += rise;
        vec2 crossed = next.x <= next.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
        cell += ivec2(crossed * (2.0 * ahead - 1.0));
        next += crossed * pace;
        t = stop;
    }
}

vec2 bounded(vec2 side) {
    return side * min(float(LONGEST) / max(max(abs(side.x), abs(side.y)), 1e-20), 1.0);
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 cells = vec2(tex.cells), p = uv * cells;
    vec2 a = bounded(duv_dx * cells), b = bounded(duv_dy * cells);
    // The mean divides by the area, so a footprint with next to none is given some.
    Ellipse e = ellipse(a, b);
    float least = max(1e-3 * e.major, 1e-5);
    if (e.minor < least) {
        a = bounded(e.direction * max(e.major, least));
        b = vec2(-e.direction.y, e.direction.x) * least;
    }
    ivec2 origin = ivec2(floor(p));
    vec2 corner = fract(p) - 0.5 * (a + b), F = vec2(0.0), integral = vec2(0.0);
    // The compiler must not see the count of sides: unrolled for each of many maps, it takes minutes.
    for (int i = 0; i < 4 + min(tex.last, 0); i++) {
        vec2 side = ((i & 1) == 0 ? a : b) * (i < 2 ? 1.0 : -1.0);
        walk(tex, origin, corner + (i == 1 || i == 2 ? a : vec2(0.0)) + (i >= 2 ? b : vec2(0.0)), side, F, integral);
    }
    vec2 mean = clamp(integral / (a.x * b.y - a.y * b.x), vec2(-1.0, 0.0), vec2(1.0));
    return tex.colors * (0.5 * vec2(mean.y + mean.x, mean.y - mean.x));
}
