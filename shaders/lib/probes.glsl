#include "ellipse.glsl"

// A row of round probes that together stand for a long footprint.
struct Probes {
    int count;
    vec2 stride;  // from one to the next, in uv
    float level;
};

Probes plan_probes(Texture tex, vec2 duv_dx, vec2 duv_dy, int most) {
    Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
    // A probe is never narrower than a texel, and widens when there are too few to fill the length.
    float width = max(max(e.minor, e.major / float(most)), 1.0);
    // The slack keeps rounding from giving a circle a second probe.
    float count = clamp(ceil(e.major / width - 0.01), 1.0, float(most));
    // Spaced to give the row the footprint's variance, so that nothing jumps when the count does.
    float spacing = sqrt(max(e.major * e.major - width * width, 0.0) / max(count * count - 1.0, 1.0));
    return Probes(int(count), e.direction * spacing / vec2(level_size(tex, 0)), mip_level(tex, log2(width)));
}
