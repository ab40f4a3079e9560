// Runs a surface view whole, and shows how many texels it read in place of its colour.
// The view has been included before this, with its `main` renamed.
#undef main
#include "legend.glsl"

uniform float lookups_per_pixel;

void main() {
    counted_view_main();
    float reads = texel_reads * lookups_per_pixel;
    fragment = legend(reads, HARDWARE ? -2.0 : log2(max(reads, 1.0)));
}
