// Runs a surface view whole, and shows how many texels it read in place of its colour.
// The view has been included before this, with its `main` renamed.
#undef main
#ifdef WRITES_DEPTH
#define main view_main
#endif
#include "legend.glsl"

uniform float lookups_per_pixel;
uniform float drawn_share;  // pixels that are drawn for each of the picture's
uniform int mesh_number;

void main() {
    counted_view_main();
    float reads = texel_reads * lookups_per_pixel * drawn_share;
#if PER_TAP
    reads *= float(cells * cells);
#endif
    fragment = legend(reads, HARDWARE ? -2.0 : log2(max(reads, 1.0)));
#ifdef MULTISAMPLED
    // Tells a pixel's triangles apart, since each of them is shaded.
    if (NUMERIC) fragment.gb = vec2(gl_PrimitiveID & 0xffffff, mesh_number + 1);
#endif
}
