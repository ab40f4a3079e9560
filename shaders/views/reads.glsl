#include "passes/legend.glsl"

uniform float lookups_per_pixel;

void main() {
#if HAS_BASE
    read_map(base_map);
#endif
#if HAS_SOLID
    read_solid(vertex.position);
#endif
    float reads = texel_reads * lookups_per_pixel;
    fragment = legend(reads, HARDWARE ? -2.0 : log2(max(reads, 1.0)));
}
