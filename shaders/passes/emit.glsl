// From a premultiplied colour to the fragment, by the material's alpha mode. Part of surface.glsl.
uniform float alpha_cutoff;
uniform float share;  // of a mean, where draws are summed

// Call this last: derivatives are undefined once a neighbour has been discarded.
void emit(vec4 color) {
    if (ALPHA_CUTS && color.a < alpha_cutoff) discard;
    fragment = share * (ALPHA_CUTS ? vec4(straight_color(color), 1.0) : color);
}
