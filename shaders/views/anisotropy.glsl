#include "lib/ellipse.glsl"
#include "passes/legend.glsl"

void main() {
#if HAS_BASE
    Lookup at = base_lookup();
    Ellipse e = footprint_ellipse(base_map, at.dx, at.dy);
    // A footprint with no width at all counts as a million to one.
    float ratio = max(e.major / max(e.minor, 1e-6 * e.major + 1e-30), 1.0);
    fragment = legend(ratio, log2(ratio));
#else
    fragment = legend(1.0, -2.0);
#endif
}
