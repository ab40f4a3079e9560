#include "ellipse.glsl"

// A row of round probes that together stand for a long footprint.
struct Probes {
    int count;
    vec2 stride;  // from one to the next, in uv
    float level;
    float falloff;  // for a bell: a probe n strides from the middle weighs 2^(-falloff n^2)
};

Probes plan_probes(Texture tex, vec2 duv_dx, vec2 duv_dy, int most, bool bell) {
    Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
    // A bell of sigma half a pixel is worth following for about two sigmas each way.
    float reach = bell ? 2.2 : 1.0;
    // A probe is never narrower than a texel, and widens when there are too few to fill the length.
    float width = max(max(e.minor, e.major / float(most)), 1.0);
    // The slack keeps rounding from giving a circle a second probe.
    float count = clamp(ceil(1.0 + reach * (e.major / width - 1.01)), 1.0, float(most));
    // Spaced to give the row the footprint's variance, so that nothing jumps when the count does.
    float spare = max(e.major * e.major - width * width, 0.0);
    float spacing = reach * sqrt(spare / max(count * count - 1.0, 1.0));
    vec2 stride = e.direction * spacing / vec2(level_size(tex, 0));
    return Probes(int(count), stride, mip_level(tex, log2(width)), 2.0 * 4.84 / (count * count));
}
