// The stack: an array texture in which slice n, layer n % 3 of level n / 3, is the image under a Gaussian.
const float STACK_LAYERS = 3.0;

// How much of a tap lies inside the image, along each axis.
vec2 stack_coverage(vec2 uv, vec2 size, float slice, float blur) {
    vec4 edges = vec4(uv, uv - 1.0) * size.xyxy;
    // Level 0 fades over one texel. Under a blur that is all but a normal distribution's integral.
    vec4 z = clamp(edges * inversesqrt(blur * blur + 1.0 / 12.0), -8.0, 8.0);
    vec4 past = slice < 0.5 ? clamp(edges + 0.5, 0.0, 1.0) : 1.0 / (1.0 + exp(-z * (1.5976 + 0.070566 * z * z)));
    return past.xy - past.zw;
}

// One bilinear tap. `level` and `layer` are whole, and `blur` is their slice's sigma in level-0 texels.
vec4 stack_tap(Texture tex, vec2 uv, float level, float layer, float blur) {
    float slice = STACK_LAYERS * level + layer, share = 1.0;
    texel_reads += 4.0;
    // A slice's texels stop at the border, and its blur does not, so the fade is worked out here.
    bvec2 is_bordered = equal(wrap_modes(tex), ivec2(WRAP_BORDER));
    if (any(is_bordered)) {
        vec2 inside = mix(vec2(1.0), stack_coverage(uv, vec2(tex.size), slice, blur), is_bordered);
        vec2 inset = 0.5 / vec2(level_size(tex, int(level)));
        uv = mix(uv, clamp(uv, inset, 1.0 - inset), is_bordered);
        share = inside.x * inside.y;
    }
#if TRACING
    return share * trace_read(TRACE_SLICE, uv, slice / STACK_LAYERS);
#else
    return share * textureLod(tex.stack, vec3(uv, layer), REBASED ? level + float(tex.first) : level);
#endif
}
