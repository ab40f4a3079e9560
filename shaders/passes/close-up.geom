// From a texel's width away, neighbouring pixels' coordinates differ by less than float32 can hold, and their
// derivatives are noise. This stage adds copies that are measured from the triangle's point under the eye.
#define STAGE out
#include "vertex.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

uniform vec3 focus;

in Vertex {
    vec3 position;
    vec3 normal;
    vec4 tangent;
    float weight;
    vec2 weighted_uv0;
    vec2 weighted_uv1;
    vec4 weighted_color;
    vec3 weighted_corners;
} corners[];

out vec3 local_position;
out vec4 local_uvs;  // both sets, weighted
#if CLAMPS_TILES
flat out vec4 uv0_bounds, uv1_bounds;  // the least and the greatest in the triangle
#endif

invariant gl_Position;

vec4 uvs_of(int i) {
    return vec4(corners[i].weighted_uv0, corners[i].weighted_uv1);
}

void main() {
    vec3 a = corners[0].position - focus, b = corners[1].position - focus, c = corners[2].position - focus;
    vec3 normal = cross(b - a, c - a);
    normal /= max(max(abs(normal.x), abs(normal.y)), max(abs(normal.z), 1e-30));
    vec3 shares = max(normal * mat3(cross(b, c), cross(c, a), cross(a, b)), 1e-30);
    shares /= shares.x + shares.y + shares.z;
    vec4 under_eye = vec4(0.0);
    for (int i = 0; i < 3; i++) {
        if (corners[i].weight != 0.0) under_eye += shares[i] * uvs_of(i) / corners[i].weight;
    }
    for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[i].gl_Position;
        gl_PrimitiveID = gl_PrimitiveIDIn;
        vertex.position = corners[i].position;
        vertex.normal = corners[i].normal;
        vertex.tangent = corners[i].tangent;
        vertex.weight = corners[i].weight;
        vertex.weighted_uv0 = corners[i].weighted_uv0;
        vertex.weighted_uv1 = corners[i].weighted_uv1;
        vertex.weighted_color = corners[i].weighted_color;
        vertex.weighted_corners = corners[i].weighted_corners;
        local_position = corners[i].position - focus;
        local_uvs = uvs_of(i) - corners[i].weight * under_eye;
#if CLAMPS_TILES
        vec4 p = uvs_of(0) / corners[0].weight, q = uvs_of(1) / corners[1].weight, r = uvs_of(2) / corners[2].weight;
        vec4 least = min(p, min(q, r)), greatest = max(p, max(q, r));
        uv0_bounds = vec4(least.xy, greatest.xy);
        uv1_bounds = vec4(least.zw, greatest.zw);
#endif
        EmitVertex();
    }
}
