#include "passes/surface.glsl"

void main() {
    fragment = vec4(fract(base_lookup().uv), 0.0, 1.0);
}
