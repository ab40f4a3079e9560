#include "surface.glsl"

// Turned towards the viewer on back faces.
vec3 surface_normal() {
    return normalize(vertex.normal) * (gl_FrontFacing ? 1.0 : -1.0);
}
