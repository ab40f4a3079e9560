// @summary Ground truth: the mean of many renders, each shifted within the pixel.
// @order 190
// @int samples 512 1..65536 How many renders to average.
// @repeat samples
// @sampler linear linear

// The renderer moves the camera between draws. No footprint is involved, so none of its errors are.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return tap(tex, uv, 0.0);
}
