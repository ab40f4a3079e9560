// One triangle that covers the viewport, whose "position" is the direction of each pixel's ray.
#define STAGE out
#include "vertex.glsl"

uniform mat3 to_ray;

void main() {
    vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    gl_Position = vec4(corner, 0.0, 1.0);
    vertex.position = to_ray * vec3(corner, 1.0);
    vertex.normal = -vertex.position;
    vertex.tangent = vec4(0.0);
    vertex.weight = 1.0;
    vertex.weighted_uv0 = vertex.weighted_uv1 = vec2(0.0);
    vertex.weighted_color = vec4(1.0);
    vertex.weighted_corners = vec3(0.0);
}
