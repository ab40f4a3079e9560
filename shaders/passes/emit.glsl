// From a premultiplied colour to the fragment, by the material's alpha mode. Part of surface.glsl.
// Call these last: derivatives are undefined once a neighbour has been discarded.
uniform float alpha_cutoff;
uniform float share;  // of a mean, where draws are summed

#if ALPHA_HASHED
#include "hashed.glsl"
#endif

bool is_cut(float alpha) {
#if ALPHA_HASHED
    return alpha < hashed_threshold();
#else
    return alpha < alpha_cutoff;
#endif
}

#if ALPHA_TO_COVERAGE
uniform float sample_count;

// Drivers round alpha to samples each in their own way, llvmpipe upwards, so it is rounded here.
void emit_coverage(vec3 straight, float coverage) {
    float covered = floor(min(coverage, 1.0) * sample_count + 0.5);
    if (covered < 1.0) discard;
    fragment = vec4(straight, covered / sample_count);
}

// Golus 2017, "Anti-aliased Alpha Test: The Esoteric Alpha To Coverage": a ramp one pixel wide.
float sharpened(float alpha) {
    float width = fwidth(alpha);
    // Where alpha is spent the ramp ends: its foot would have no colour, and its top would show through.
    bool is_spent = abs(alpha - 0.5) > 0.4999;
    return sample_count < 2.0 || width < 1e-5 || is_spent ? float(!is_cut(alpha)) : (alpha - alpha_cutoff) / width + 0.5;
}
#endif

void emit(vec4 color) {
#if ALPHA_TO_COVERAGE
    emit_coverage(straight_color(color), sharpened(color.a));
#else
    if (ALPHA_CUTS && is_cut(color.a)) discard;
    fragment = share * (ALPHA_CUTS ? vec4(straight_color(color), 1.0) : color);
#endif
}
