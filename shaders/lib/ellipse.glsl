// The image of a pixel's circle in the texture. Lengths are the singular values of [a b].
struct Ellipse {
    vec2 direction;  // of the major axis, unit length
    float major;
    float minor;
};

// The longer of a and b is not the major axis; an eigenvector of [a b][a b]^T is.
Ellipse ellipse(vec2 a, vec2 b) {
    // Fourth powers follow, so work at a size at which they neither overflow nor vanish.
    vec2 largest = max(abs(a), abs(b));
    float scale = max(max(largest.x, largest.y), 1e-20);
    a /= scale;
    b /= scale;

    vec2 diagonal = a * a + b * b;
    float skew = a.x * a.y + b.x * b.y, lean = 0.5 * (diagonal.x - diagonal.y);
    float spread = length(vec2(lean, skew));
    float major = sqrt(0.5 * (diagonal.x + diagonal.y) + spread);
    // From the area, since the other root cancels badly for thin ellipses.
    float minor = abs(a.x * b.y - a.y * b.x) / max(major, 1e-10);
    // Of the two forms of the eigenvector, the one with no cancellation; the epsilon settles circles.
    vec2 axis = lean >= 0.0 ? vec2(lean + spread + 1e-12, skew) : vec2(skew, spread - lean + 1e-12);
    return Ellipse(normalize(axis), major * scale, min(minor, major) * scale);
}

// In level-0 texels.
Ellipse footprint_ellipse(Texture tex, vec2 duv_dx, vec2 duv_dy) {
    vec2 size = vec2(level_size(tex, 0));
    return ellipse(duv_dx * size, duv_dy * size);
}
