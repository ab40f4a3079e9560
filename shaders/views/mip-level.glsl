// The renderer swaps in a pyramid whose texels hold their own level, so any filter reports itself.
#include "passes/legend.glsl"

uniform int mesh_number;
uniform float finest_level;  // of this mesh's texture; below 0 while that is being measured

void main() {
#if HAS_SOLID
    float level = read_solid(vertex.position).r;
#elif HAS_BASE && (READS_TEXELS || STACKED)
    float level = read_map(base_map).r;
#elif HAS_BASE
    float level = float(base_map.first);
#else
    float level = 0.0;
#endif
    fragment = legend(level, WHOLE_LEVELS ? ceil(level - 0.5) : level);
    if (FINEST_LEVEL) {
        // A blend of two levels reads the finer, unless its share is only rounding.
        level = floor(level + 0.004);
        if (DIRECTIONAL) fragment = legend(level, level);
        else if (finest_level >= 0.0) fragment = legend(finest_level, finest_level);
        else fragment = vec4(level, 0.0, 0.0, float(mesh_number + 2));
    }
}
