#include "passes/depth.glsl"
#undef main
#define main counted_view_main
// A cut-out's hole has been paid for by the time that it is known to be one.
#define discard
#include "views/shaded.glsl"
#include "passes/count.glsl"
