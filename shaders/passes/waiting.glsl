// Stands in for a filter that is broken from the start: grey stripes, until it is fixed.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    ivec2 pixel = pixel_position();
    return vec4(vec3(((pixel.x + pixel.y) & 16) == 0 ? 0.10 : 0.14), 1.0);
}
