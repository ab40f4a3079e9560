// @summary A windowed sinc: the sharpest magnification, with some ringing.
// @order 40
// @twin hw-bilinear
// @int lobes 3 1..8 The kernel's radius, in texels.

// Duchon 1979, "Lanczos Filtering in One and Two Dimensions".
float lanczos(float distance) {
    float x = 3.141592654 * distance, lobes = float(param_lobes);
    // Near zero the quotient is 0 / 0, and a GPU's sine is at its least accurate.
    return abs(x) < 0.02 ? 1.0 : lobes * sin(x) * sin(x / lobes) / (x * x);
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 p = uv * vec2(level_size(tex, 0)) - 0.5;
    vec2 corner = floor(p), t = p - corner;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int y = 1 - param_lobes; y <= param_lobes; y++) {
        for (int x = 1 - param_lobes; x <= param_lobes; x++) {
            float weight = lanczos(float(x) - t.x) * lanczos(float(y) - t.y);
            sum += weight * texel(tex, ivec2(corner) + ivec2(x, y), 0);
            total += weight;
        }
    }
    // A cut-off sinc does not quite sum to one, which would ripple a flat colour.
    return sum / total;
}
