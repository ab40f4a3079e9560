#define STAGE out
#include "vertex.glsl"

uniform mat4 to_clip;
uniform vec3 anchor;  // the eye, when surfaces are so near that rounding would shake them; otherwise zero

in vec3 in_position;
in vec3 in_normal;
in vec2 in_uv0;
in vec2 in_uv1;
in vec4 in_color;
in vec4 in_tangent;

// Later passes compare their depths with those of the depth pass.
invariant gl_Position;

void main() {
    gl_Position = to_clip * vec4(in_position - anchor, 1.0);
    float weight = AFFINE ? gl_Position.w : 1.0;
    vertex.position = in_position;
    vertex.normal = in_normal;
    vertex.tangent = HAS_TANGENTS ? in_tangent : vec4(0.0);
    vertex.weight = weight;
    vertex.weighted_uv0 = weight * in_uv0;
    vertex.weighted_uv1 = weight * (HAS_UV1 ? in_uv1 : in_uv0);
    vertex.weighted_color = weight * (HAS_COLORS ? in_color : vec4(1.0));
    vertex.weighted_corners = weight * vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
}
