#include "passes/fragment.glsl"

void main() {
    vec3 corner_weights = vertex.weighted_corners * unweight();
    vec3 dx = dFdx(corner_weights), dy = dFdy(corner_weights);
    vec3 pixels = corner_weights * inversesqrt(dx * dx + dy * dy + 1e-20);
    float to_edge = min(pixels.x, min(pixels.y, pixels.z));
    // A light line in a dark casing shows on any texture.
    float line = 1.0 - smoothstep(0.2, 1.0, to_edge), casing = 0.5 * (1.0 - smoothstep(0.9, 1.7, to_edge));
    fragment = vec4(vec3(1.0, 0.62, 0.12) * line, max(line, casing));
}
