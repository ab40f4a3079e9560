// A place in a texture with its derivatives, read through the pane's filter.
struct Lookup {
    vec2 uv, dx, dy;
};

vec4 read_at(Texture tex, Lookup at) {
    // Scaling the footprint biases any filter's level. The clamp keeps squares finite at the horizon.
    float scale = BIASED ? exp2(level_bias) : 1.0;
    return filter_texture(tex, at.uv, clamp(at.dx * scale, -1e6, 1e6), clamp(at.dy * scale, -1e6, 1e6));
}

// Negative lobes overshoot, and there is no negative light, nor cover beyond all. NaN stays, to be seen.
vec4 possible(vec4 color) {
    color = mix(color, vec4(0.0), lessThan(color, vec4(0.0)));
    return vec4(color.rgb, color.a > 1.0 ? 1.0 : color.a);
}
