#include "passes/normal.glsl"

void main() {
    fragment = vec4(0.5 + 0.5 * surface_normal().normal, 1.0);
}
