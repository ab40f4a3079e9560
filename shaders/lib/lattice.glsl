// How `footprint` spreads its taps for shading=per-tap: a rank-1 lattice over the pixel
// (Dammertz, Keller and Dammertz 2009, "Textures on Rank-1 Lattices").

// Taps a pixel, at quality 1. A cut is all or nothing at each, and so the noisier.
const float LATTICE_MOST = ALPHA_CUTS ? 24.0 : 21.0;

// `detail` is how many features the fragment spans, across and down, and `share` its part of a pixel.
int tap_count(vec2 detail, float share) {
    float wanted = (1.0 + detail.x) * (1.0 + detail.y) * (GAUSSIAN_PIXELS ? 1.5 : 1.0);
    return max(int(min(wanted, LATTICE_MOST * share) * param_quality + 0.5), 1);
}

// Tap i is in column i and row i * step. These steps visit every row, and keep the taps far apart.
// Where there is none such, the golden ratio does nearly as well.
const int LATTICE_STEPS[22] = int[22](0, 0, 1, 1, 0, 2, 0, 2, 3, 2, 3, 3, 5, 5, 3, 4, 7, 5, 5, 7, 0, 8);

// From one tap to the next, in pixels.
vec2 tap_stride(int count) {
    int rows = count < 22 ? LATTICE_STEPS[min(count, 21)] : 0;
    return vec2(1.0, rows > 0 ? float(rows) : 0.381966 * float(count)) / float(count);
}

// `index` counts from the middle tap, so it is a half for an even count.
vec2 tap_offset(float index, vec2 stride) {
    vec2 at = vec2(index * stride.x, fract(index * stride.y + 0.5) - 0.5);
    // Near enough the inverse of the bell's running sum, so that taps crowd to the middle and weigh alike.
    return GAUSSIAN_PIXELS ? 0.22 * log2((0.51 + at) / (0.51 - at)) : at;
}

// The level whose texels are about as far apart as the taps, and no wider than the footprint.
float tap_level(Texture tex, vec2 duv_dx, vec2 duv_dy, int count) {
    Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
    float apart = min(sqrt(e.major * e.minor / float(count)), e.minor);
    return mip_level(tex, floor(log2(max(apart, 1e-6))));
}
