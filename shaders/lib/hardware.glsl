// One lookup through the sampler object that the filter's header describes.
vec4 hardware(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    if (LEVEL_IS_FIXED) return textureLod(tex.image, uv, mip_level(tex, 0.0));
    if (RAY_DERIVATIVES) return textureGrad(tex.image, uv, duv_dx, duv_dy);
    return BIASED ? texture(tex.image, uv, level_bias) : texture(tex.image, uv);
}
