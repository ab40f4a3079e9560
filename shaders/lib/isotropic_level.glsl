// The level on which the longer of a pixel's two sides spans one texel.
float isotropic_level(Texture tex, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    vec2 a = duv_dx * size, b = duv_dy * size;
    // Half the log of the squared length; the floor of 1 keeps log2 away from zero.
    return mip_level(tex, 0.5 * log2(max(max(dot(a, a), dot(b, b)), 1.0)));
}

// A tie goes to the finer level, as in OpenGL.
int closest_level(float level) {
    return int(ceil(level - 0.5));
}
