// Not a picture: the numbers under each pixel, four at a time.
#include "passes/surface.glsl"

uniform int part, mesh_number;

void main() {
    Lookup at = base_lookup();
    mat2x3 d = ray_differentials(fine_position());
    // The triangle's number comes in two halves, since it may not fit a float.
    if (part == 0) fragment = vec4(at.uv, float(gl_PrimitiveID >> 12), float(mesh_number + 1));
    else if (part == 1) fragment = vec4(at.dx, at.dy);
    else if (part == 2) fragment = vec4(vertex.position, float(gl_PrimitiveID & 4095));
    else if (part == 5) fragment = vec4(gl_PrimitiveID >> 12, gl_PrimitiveID & 4095, 0.0, mesh_number + 1);
    else fragment = vec4(part == 3 ? d[0] : d[1], 0.0);
}
