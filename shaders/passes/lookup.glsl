// A place in a texture with its derivatives, read through the pane's filter.
struct Lookup {
    vec2 uv, dx, dy;
};

vec4 read_at(Texture tex, Lookup at) {
    // Scaling the footprint biases any filter's level. The clamp keeps squares finite at the horizon.
    float scale = BIASED ? exp2(level_bias) : 1.0;
    return filter_texture(tex, at.uv, clamp(at.dx * scale, -1e6, 1e6), clamp(at.dy * scale, -1e6, 1e6));
}
