// The sum of many shifted draws of the unlit view, for a pixel whose samples all lie in its own triangle.
// The truth's filter takes no derivatives, so only the interpolants need to move.
#include "passes/fragment.glsl"

struct Interpolants {
    vec3 position;
    float weight;
    vec2 weighted_uv0, weighted_uv1;
    vec4 weighted_color;
} shifted;

#define vertex shifted
#define unweight() (AFFINE ? 1.0 / shifted.weight : 1.0)
#include "passes/surface.glsl"
#undef vertex

const int SHIFTS = 16;  // few enough to unroll
uniform vec3 shifts[SHIFTS];  // in pixels, and a weight

// A value over w is linear on screen, so a shift moves it by this times the shift, over the new 1 / w.
mat2x4 slopes(vec4 value) {
    float q = gl_FragCoord.w;
    return mat2x4(dFdx(value * q) - value * dFdx(q), dFdy(value * q) - value * dFdy(q));
}

void main() {
    vec4 place = vec4(vertex.position, vertex.weight), uvs = vec4(vertex.weighted_uv0, vertex.weighted_uv1);
    mat2x4 d_place = slopes(place), d_uvs = slopes(uvs), d_color = slopes(vertex.weighted_color);
    vec2 d_q = vec2(dFdx(gl_FragCoord.w), dFdy(gl_FragCoord.w));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < SHIFTS; i++) {
        vec2 shift = shifts[i].xy;
        shift /= gl_FragCoord.w + dot(d_q, shift);
        vec4 p = place + d_place * shift, uv = uvs + d_uvs * shift;
        shifted = Interpolants(p.xyz, p.w, uv.xy, uv.zw, vertex.weighted_color + d_color * shift);
        sum += shifts[i].z * base_color();
    }
    emit(sum);
}
