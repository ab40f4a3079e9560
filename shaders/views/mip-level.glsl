// The renderer swaps in a pyramid whose texels hold their own level, so any filter reports itself.
#include "passes/legend.glsl"

void main() {
#if HAS_SOLID
    float level = read_solid(vertex.position).r;
#elif HAS_BASE && READS_TEXELS
    float level = read_map(base_map).r;
#elif HAS_BASE
    float level = float(base_map.first);
#else
    float level = 0.0;
#endif
    fragment = legend(level, WHOLE_LEVELS ? ceil(level - 0.5) : level);
}
