// @summary The GPU's sampler, set as a glTF file asks or else trilinear, on the file's stored mips.
// @order 280
// @twin trilinear
// @sampler file
// @mip-kernel file
#include "lib/hardware.glsl"

vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return hardware(tex, uv, duv_dx, duv_dy);
}
