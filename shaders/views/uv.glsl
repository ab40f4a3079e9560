#include "passes/surface.glsl"

void main() {
    fragment = vec4(fract(lookup_for(base_map).uv), 0.0, 1.0);
}
