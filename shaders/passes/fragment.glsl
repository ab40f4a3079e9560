// A fragment's inputs and its output.
#define STAGE in
#include "vertex.glsl"
#include "depth.glsl"

out vec4 fragment;

float unweight() {
    return AFFINE ? 1.0 / vertex.weight : 1.0;
}

// For derivatives: the position and the coordinates, give or take a constant for each triangle.
#ifdef CLOSE_UP
in vec3 local_position;
in vec4 local_uvs;

vec3 fine_position() {
    return local_position;
}

vec2 fine_uv(int uv_set) {
    return (uv_set == 1 ? local_uvs.zw : local_uvs.xy) * unweight();
}
#else
vec3 fine_position() {
    return vertex.position;
}
#endif
