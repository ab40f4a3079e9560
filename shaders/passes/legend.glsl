// A quantity as a colour of the view's legend.
#include "surface.glsl"

uniform vec3 legend_colors[LEGEND_COLORS];

// `position` counts the legend's swatches; below -1, the quantity is unknown.
// Analysis asks for the quantity itself.
vec4 legend(float quantity, float position) {
    if (NUMERIC) return vec4(quantity, 0.0, 0.0, 1.0);
    vec3 shown = vec3(0.42);
    if (MAP_COUNT + HAS_SOLID > 0 && position > -1.0) {
        position = clamp(position, 0.0, float(LEGEND_COLORS - 1));
        int below = min(int(position), LEGEND_COLORS - 2);
        shown = mix(legend_colors[below], legend_colors[below + 1], position - float(below));
    }
    return vec4(RAW ? shown : decode_srgb(shown), 1.0);
}
