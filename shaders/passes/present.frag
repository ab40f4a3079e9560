// Panes of linear light to the numbers that a screen or a file takes.
#include "lib/srgb.glsl"

uniform sampler2D pane, other;
uniform bvec2 raw;
uniform vec2 brightening;
uniform ivec2 origin;
uniform vec4 background;  // sRGB
uniform float gain;

out vec4 fragment;

vec4 shown(sampler2D image, bool is_raw, float factor) {
    vec4 color = texelFetch(image, ivec2(gl_FragCoord.xy) - origin, 0) * factor;
    float cover = clamp(color.a, 0.0, 1.0), behind = background.a * (1.0 - cover);
    vec3 light = color.rgb + behind * (is_raw ? background.rgb : decode_srgb(background.rgb));
    // Files keep straight alpha. Under the floor, the colour is lost in rounding anyway.
    light = clamp(light / max(cover + behind, 1e-4), 0.0, 1.0);
    return vec4(is_raw ? light : encode_srgb(light), cover + behind);
}

// Black at zero, through red or blue, towards white.
vec3 diverging(float error) {
    return abs(error) * (error > 0.0 ? vec3(2.5, 0.8, 0.45) : vec3(0.45, 1.1, 2.5));
}

void main() {
    fragment = shown(pane, raw.x, brightening.x);
    if (DIFFERENCE) {
        vec4 second = shown(other, raw.y, brightening.y);
        vec3 error = (fragment.rgb * fragment.a - second.rgb * second.a) * gain;
        fragment = vec4(SIGNED ? diverging(dot(error, vec3(0.2126, 0.7152, 0.0722))) : abs(error), 1.0);
    }
    // An exact half, as from a black and white checker, rounds up on every driver.
    fragment.rgb += 1e-5;
}
