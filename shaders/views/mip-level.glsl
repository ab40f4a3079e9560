// The renderer swaps in a pyramid whose texels hold their own level, so any filter reports itself.
#include "passes/legend.glsl"

void main() {
    float level = NEEDS_TABLE == 1 ? float(base_map.first) : 0.0;
    if (HAS_BASE && NEEDS_TABLE + NEEDS_CHECKER == 0) level = read_map(base_map).r;
    if (HAS_SOLID) level = read_solid(vertex.position).r;
    fragment = legend(level, WHOLE_LEVELS ? ceil(level - 0.5) : level);
}
