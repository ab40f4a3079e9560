#include "bilinear.glsl"

// Williams 1983, "Pyramidal Parametrics". Eight texels, seven lerps.
vec4 trilinear(Texture tex, vec2 uv, float level) {
    int fine = int(level);
    return mix(bilinear(tex, uv, fine), bilinear(tex, uv, fine + 1), level - float(fine));
}
