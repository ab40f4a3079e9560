// Wyman and McGuire 2017, "Hashed Alpha Testing": a threshold that is noise, fixed to the surface.
uniform int noise_seed;  // differs between meshes, so that two within one cell do not share their holes

uint stirred(uint h) {
    h = (h ^ (h >> 16u)) * 0x7feb352du;
    h = (h ^ (h >> 15u)) * 0x846ca68bu;
    return h ^ (h >> 16u);
}

// Uniform in 0..1, and constant within each cube of side 2^level.
float cell_noise(vec3 position, float level) {
    // Walls and floors lie at round numbers, where rounding would choose between two cells.
    uvec3 cell = uvec3(ivec3(floor(position * exp2(-level) + 0.37)));
    uint h = stirred(uint(noise_seed) * 0x9e3779b1u + uint(int(level)));
    h = stirred(stirred(stirred(h + cell.x) + cell.y) + cell.z);
    return float(h >> 8u) / 16777216.0;
}

// Above 0, and at most 1.
float hashed_threshold() {
    mat2x3 d = ray_differentials(fine_position());
    vec3 p = vertex.position, reach = abs(p);
    // Cells are a pixel wide, but never so small that the position's own rounding shows.
    float finest = max(max(reach.x, max(reach.y, reach.z)) / 1048576.0, 1e-30);
    float level = log2(max(max(length(d[0]), length(d[1])), finest));
    float t = fract(level);
    float x = mix(cell_noise(p, floor(level)), cell_noise(p, floor(level) + 1.0), t);

    // A blend of two uniform numbers has a trapezoid for its density. Its integral makes it uniform again.
    float a = min(t, 1.0 - t), tail = min(x, 1.0 - x);
    float below = tail < a ? tail * tail / (2.0 * a * (1.0 - a)) : (tail - 0.5 * a) / (1.0 - a);
    // The margins keep what is clear or solid so, whatever the filter's rounding.
    return clamp(x < 0.5 ? below : 1.0 - below, 1e-5, 1.0 - 1e-5);
}
