// @summary Walks the footprint's longer side texel by texel, on the level of its shorter one.
// @order 100
// @int max 32 1..256 The longest walk, in widths of the line.

// The area under a texel's tent, from its far left up to x.
float tent_area(float x) {
    x = clamp(x, -1.0, 1.0);
    return 0.5 + x - 0.5 * x * abs(x);
}

// The mean along the segment uv +- extent / 2, a column of two texels at a time.
vec4 walk(Texture tex, vec2 uv, vec2 extent, int level) {
    vec2 size = vec2(level_size(tex, level));
    vec2 p = uv * size - 0.5, run = extent * size;
    bool steep = abs(run.y) > abs(run.x);
    if (steep) {
        p = p.yx;
        run = run.yx;
    }
    // The floor makes a point a short segment, which gives plain bilinear weights.
    float reach = clamp(0.5 * abs(run.x), 0.01, float(2 * param_max));
    float slope = abs(run.x) > 1e-6 ? run.y / run.x : 0.0;
    float first = floor(p.x - reach);
    int columns = clamp(int(floor(p.x + reach) - first) + 2, 2, 4 * param_max + 3);

    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < columns; i++) {
        float along = first - p.x + float(i);
        float weight = tent_area(reach - along) - tent_area(-reach - along);
        float across = p.y + slope * clamp(along, -reach, reach);
        ivec2 a = ivec2(int(first) + i, int(floor(across))), b = a + ivec2(0, 1);
        sum += weight * mix(texel(tex, steep ? a.yx : a, level), texel(tex, steep ? b.yx : b, level), fract(across));
        total += weight;
    }
    return sum / total;
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    float a = length(duv_dx * size), b = length(duv_dy * size), longer = max(max(a, b), 1.0);
    float width = max(max(min(a, b), longer / float(param_max)), 1.0);
    // The line's own width already covers some of its length.
    vec2 extent = (a > b ? duv_dx : duv_dy) * sqrt(max(1.0 - width * width / (longer * longer), 0.0));
    float level = mip_level(tex, log2(width));
    return mix(walk(tex, uv, extent, int(level)), walk(tex, uv, extent, int(level) + 1), fract(level));
}
