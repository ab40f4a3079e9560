#include "passes/fragment.glsl"

void main() {
    const mat3 BLUE_ORANGE_WHITE = mat3(0.0, 0.17, 1.0, 1.0, 0.3, 0.0, 1.0, 1.0, 1.0);
    vec3 weights = vertex.weighted_corners * unweight();
    fragment = vec4(SAFE_PALETTE ? BLUE_ORANGE_WHITE * weights : weights, 1.0);
}
