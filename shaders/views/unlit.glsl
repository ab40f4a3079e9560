#include "passes/taps.glsl"

void main() {
#if PER_TAP
    plan_taps(color_detail());
    emit_taps(mean_color());
#else
    emit(base_color());
#endif
}
