// One lookup through the sampler object that the filter's header describes.
vec4 sampler_lookup(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    if (LEVEL_IS_FIXED) return textureLod(tex.image, uv, mip_level(tex, 0.0));
    if (RAY_DERIVATIVES) return textureGrad(tex.image, uv, duv_dx, duv_dy);
    return BIASED ? texture(tex.image, uv, level_bias) : texture(tex.image, uv);
}

#if CLAMPS_TILES
vec4 atlas_probe(Texture tex, vec2 uv, int level, bool is_linear) {
    vec2 p = uv * vec2(level_size(tex, level)) - 0.5, t = is_linear ? fract(p) : vec2(0.0);
    ivec2 at = ivec2(floor(is_linear ? p : p + 0.5));
    vec4 upper = mix(texel(tex, at, level), texel(tex, at + ivec2(1, 0), level), t.x);
    return mix(upper, mix(texel(tex, at + ivec2(0, 1), level), texel(tex, at + 1, level), t.x), t.y);
}

// A sampler cannot be told of a tile. Where it could reach past the edge, its lookup is made from clamped
// texels, by the formulas of OpenGL's EXT_texture_filter_anisotropic.
vec4 hardware(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec4 sampled = sampler_lookup(tex, uv, duv_dx, duv_dy);
    vec2 size = vec2(tex.size), sides = vec2(length(duv_dx * size), length(duv_dy * size));
    float longer = max(max(sides.x, sides.y), 1e-6), shorter = max(min(sides.x, sides.y), 1.0);
    float count = clamp(ceil(longer / shorter - 0.01), 1.0, float(tex.sampling.w));
    float wanted = LEVEL_IS_FIXED ? fixed_level : log2(longer / count);
    float level = tex.sampling.z == 0 ? 0.0 : mip_level(tex, wanted);

    // Generous, since drivers round the level, and shape the footprint, each in their own way.
    float coarsest = LEVEL_IS_FIXED || tex.sampling.z == 0 ? level : mip_level(tex, log2(longer) + 0.6);
    vec2 reach = (tex.sampling.w > 1 ? 1.5 : 1.0) / vec2(level_size(tex, int(ceil(coarsest))));
    // A bias sharpens the sampler's level, and leaves its footprint whole.
    if (tex.sampling.w > 1) reach += (abs(duv_dx) + abs(duv_dy)) * max(exp2(-level_bias), 1.0);
    vec4 ends = (vec4(atlas_texels(tex, tex.size)) + vec4(0.0, 0.0, 1.0, 1.0)) / size.xyxy;
    if (!atlas_is_entered || all(greaterThan(vec4(uv - ends.xy, ends.zw - uv), reach.xyxy))) return sampled;

    if (tex.sampling.z == 1) level = ceil(level - 0.5);
    bool is_linear = (wanted > 0.0 ? tex.sampling.y : tex.sampling.x) == 1;
    vec2 stride = (sides.x > sides.y ? duv_dx : duv_dy) / count;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 2 * int(count); i++) {
        vec2 at = uv + stride * (float(i >> 1) - 0.5 * (count - 1.0));
        sum += ((i & 1) == 1 ? fract(level) : 1.0 - fract(level)) * atlas_probe(tex, at, int(level) + (i & 1), is_linear);
    }
    return sum / count;
}
#else
vec4 hardware(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return sampler_lookup(tex, uv, duv_dx, duv_dy);
}
#endif
