// The renderer swaps in a pyramid whose texels hold their own level, so any filter reports itself.
#include "passes/legend.glsl"

void main() {
    float level = HAS_BASE ? read_map(base_map).r : 0.0;
    fragment = legend(level, WHOLE_LEVELS ? ceil(level - 0.5) : level);
}
