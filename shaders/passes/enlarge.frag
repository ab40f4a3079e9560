// A frame at the picture's size: bilinear for light, and nearest for quantities.
uniform sampler2D frame;
uniform vec2 size;
uniform bool is_smooth;
uniform float gain;

out vec4 fragment;

vec4 at(ivec2 pixel) {
    return texelFetch(frame, clamp(pixel, ivec2(0), textureSize(frame, 0) - 1), 0);
}

// Unlike `mix`, exact where the two are equal, so that what is opaque stays so.
vec4 between(vec4 a, vec4 b, float share) {
    return a + (b - a) * share;
}

void main() {
    vec2 place = gl_FragCoord.xy * (vec2(textureSize(frame, 0)) / size);
    if (is_smooth) {
        ivec2 first = ivec2(floor(place - 0.5));
        vec2 share = place - 0.5 - vec2(first);
        vec4 upper = between(at(first), at(first + ivec2(1, 0)), share.x);
        vec4 lower = between(at(first + ivec2(0, 1)), at(first + 1), share.x);
        fragment = gain * between(upper, lower, share.y);
    } else {
        fragment = gain * at(ivec2(place));
    }
}
