// @summary Heckbert's elliptical weighted average: a Gaussian over every texel in the footprint.
// @order 110
// @int max 32 1..64 The most that the ellipse may be longer than wide; beyond that it is fattened.
#include "lib/ellipse.glsl"

// Heckbert 1989, "Fundamentals of Texture Mapping and Image Warping", section 3.5.
const float SIGMA = 0.5;  // in pixels
const float CUT = 9.0;  // three sigmas, squared
// In squared texels. A narrower bell would fall between them, and show them as steps.
const float LEAST_VARIANCE = 0.22;

vec4 average(Texture tex, vec2 uv, vec2 long_axis, vec2 short_axis, int level) {
    vec2 size = vec2(level_size(tex, level)), scale = size / vec2(level_size(tex, 0));
    Ellipse e = ellipse(long_axis * scale, short_axis * scale);
    // Bilinear reconstruction of level 0 adds to the variance, and a level's texels hold some already.
    float finer = scale.x * scale.y, extra = finer / 6.0 - (1.0 - finer) / 12.0;
    // The cap bounds the loops when a fixed or last level is far too fine for the footprint.
    vec2 axes = min(SIGMA * vec2(e.major, e.minor), vec2(float(param_max), 4.0));
    // Mesa's software rasteriser allows a shader's loops 65,535 rounds in all, so many maps must share.
    if (MAP_COUNT > 2) axes.y = min(axes.y, 600.0 / (float(MAP_COUNT) * max(axes.x, 1.0)));
    vec2 variance = max(axes * axes + extra, LEAST_VARIANCE);

    // Row by row: in each, the bell is centred on a slanted line and has the same width.
    vec2 d = e.direction;
    float down = dot(variance, (d * d).yx), across = variance.x * variance.y / down;
    float slant = (variance.x - variance.y) * d.x * d.y / down;
    vec2 p = uv * size - 0.5, origin = floor(p);
    p -= origin;
    float height = sqrt(CUT * down);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float y = ceil(p.y - height); y <= p.y + height; y++) {
        float row = (y - p.y) * (y - p.y) / down, middle = p.x + slant * (y - p.y);
        float reach = sqrt(max(CUT - row, 0.0) * across);
        for (float x = ceil(middle - reach); x <= middle + reach; x++) {
            // Lowered to meet zero at the rim, so that a texel fades in as the ellipse reaches it.
            float weight = exp(-0.5 * (row + (x - middle) * (x - middle) / across)) - exp(-0.5 * CUT);
            sum += weight * texel(tex, ivec2(origin + vec2(x, y)), level);
            total += weight;
        }
    }
    return sum / total;
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
    float width = max(e.minor, e.major / float(param_max));
    vec2 long_axis = e.direction * e.major, short_axis = vec2(-e.direction.y, e.direction.x) * width;
    float level = mip_level(tex, log2(max(width, 1.0)));
    // The finer level is the better one, so the coarser is blended in only just before it takes over.
    float blend = LEVEL_IS_FIXED ? fract(level) : smoothstep(0.7, 1.0, fract(level));
    vec4 color = average(tex, uv, long_axis, short_axis, int(level));
    if (blend > 0.0) color = mix(color, average(tex, uv, long_axis, short_axis, int(level) + 1), blend);
    return color;
}
