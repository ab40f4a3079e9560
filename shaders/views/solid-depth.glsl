// Depth for the parts of a translucent material that hide what is behind them.
#include "passes/surface.glsl"

void main() {
    vec4 color = base_color();
    if (color.a < (ALPHA_CUTS ? alpha_cutoff : 0.9999)) discard;
    fragment = color;
}
