// @summary A cubic curve through or near 4 x 4 texels.
// @order 30
// @twin hw-bilinear
// @choice kernel catmull-rom|mitchell|b-spline From sharpest, through every texel, to smoothest.

// Mitchell and Netravali 1988, "Reconstruction Filters in Computer Graphics": the (B, C) family.
const float B = param_kernel == kernel_b_spline ? 1.0 : param_kernel == kernel_mitchell ? 1.0 / 3.0 : 0.0;
const float C = (1.0 - B) / 2.0;

// The weights of four texels in a row, for a sample t past the second.
vec4 cubic_weights(float t) {
    vec2 x = vec2(t, 1.0 - t), y = x + 1.0;
    vec2 inner = ((12.0 - 9.0 * B - 6.0 * C) * x + (12.0 * B + 6.0 * C - 18.0)) * x * x + (6.0 - 2.0 * B);
    vec2 outer = (((-B - 6.0 * C) * y + (6.0 * B + 30.0 * C)) * y - (12.0 * B + 48.0 * C)) * y + (8.0 * B + 24.0 * C);
    return vec4(outer.x, inner.x, inner.y, outer.y) / 6.0;
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 p = uv * vec2(level_size(tex, 0)) - 0.5;
    vec2 corner = floor(p);
    vec4 across = cubic_weights(p.x - corner.x), down = cubic_weights(p.y - corner.y);
    vec4 sum = vec4(0.0);
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            sum += across[x] * down[y] * texel(tex, ivec2(corner) + ivec2(x, y) - 1, 0);
    return sum;
}
