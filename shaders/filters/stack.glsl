// @summary Our own: a few taps on a stack of Gaussian blurs, three to an octave.
// @order 170
// @twin hw-aniso
// @derivatives ray
// @needs stack
// @float quality 1 0.25..8 About how many times the usual number of taps to spend.
#include "lib/ellipse.glsl"
#include "lib/stack.glsl"

// As viewer/images/stack_blurs.py.
float blur_of(float slice) {
    return 0.9 * (exp2(slice / 3.0) - 1.0) + (slice > 0.0 ? 0.3 : 0.0);
}

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
    vec2 sigma = (GAUSSIAN_PIXELS ? 0.5 : 0.29) * vec2(e.major, e.minor);
    float wanted = max(sigma.y, sigma.x / (6.0 * param_quality));
    float slice = floor(3.0 * mip_level(tex, log2(max(wanted - 0.3, 0.0) / 0.9 + 1.0)) + 0.5);
    float blur = blur_of(slice), along = sqrt(max(sigma.x * sigma.x - blur * blur, 0.0));
    float count = min(ceil(3.0 * param_quality * along / (blur + 0.4)) + 1.0, 16.0 * param_quality);
    float reach = min(sqrt(count - 1.0), 2.5), total = 0.0;
    vec2 axis = e.direction * along / vec2(level_size(tex, 0));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < int(count); i++) {
        float t = reach * (2.0 * float(i) - floor(count) + 1.0) / max(count - 1.0, 1.0), weight = exp(-0.5 * t * t);
        sum += weight * stack_tap(tex, uv + t * axis, slice, blur);
        total += weight;
    }
    return sum / total;
}
