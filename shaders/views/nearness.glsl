// Not a picture: how near each pixel's surface is, which tells `taa` where it was a frame ago.
#include "passes/surface.glsl"

uniform vec4 ortho_plane;  // through the eye, facing back; zero in perspective
uniform float least_alpha;  // of a blended surface

void main() {
#if ALPHA_CUTS || ALPHA_BLENDS
    if (base_color().a < (ALPHA_CUTS ? alpha_cutoff : least_alpha)) discard;
#endif
    float nearness = ortho_plane == vec4(0.0) ? gl_FragCoord.w : dot(ortho_plane, vec4(vertex.position, 1.0));
    fragment = vec4(nearness, 0.0, 0.0, 1.0);
}
