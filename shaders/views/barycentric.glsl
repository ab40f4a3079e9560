#include "passes/fragment.glsl"

void main() {
    fragment = vec4(vertex.weighted_corners * unweight(), 1.0);
}
