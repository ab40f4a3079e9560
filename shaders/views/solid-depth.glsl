// Depth for the parts of a translucent material that hide what is behind them.
#include "passes/taps.glsl"

void main() {
#if PER_TAP
    plan_taps(color_detail());
    vec4 color = vec4(1.0);
    for (int i = 0; i < taps.count && color.a >= 0.9999; i++) color.a = color_at(tap_place(i)).a;
    if (color.a < 0.9999) discard;
#else
    vec4 color = base_color();
    if (color.a < (ALPHA_CUTS ? alpha_cutoff : 0.9999)) discard;
#endif
    fragment = color;
}
