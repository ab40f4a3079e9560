// @summary Crisp texels with edges antialiased over one pixel; trilinear when minified.
// @order 140
// @twin hw-nearest
#include "lib/isotropic_level.glsl"

// Slides the lookup so that bilinear weights become the share of the pixel's box on each texel.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    // At a full texel the slide vanishes, which hands over to the mip levels without a step.
    vec2 box = clamp((abs(duv_dx) + abs(duv_dy)) * size, 1e-5, 1.0);
    vec2 from = uv * size - 0.5 * box;
    vec2 share = max(fract(from) + box - 1.0, 0.0) / box;
    return tap(tex, (floor(from) + 0.5 + share) / size, isotropic_level(tex, duv_dx, duv_dy));
}
