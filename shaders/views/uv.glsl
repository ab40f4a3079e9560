#include "passes/surface.glsl"

void main() {
    vec2 uv = fract(base_lookup().uv);
    // Orange and blue, which add up to white.
    vec3 safe = uv.x * vec3(1.0, 0.55, 0.0) + uv.y * vec3(0.0, 0.3, 1.0) + uv.x * uv.y * vec3(0.0, 0.15, 0.0);
    fragment = vec4(SAFE_PALETTE ? safe : vec3(uv, 0.0), 1.0);
}
