uniform mat4 to_clip;

in vec3 in_position;
in vec3 in_normal;
in vec2 in_uv0;
in vec2 in_uv1;
in vec4 in_color;

out Vertex {
    vec3 position;
    vec3 normal;
    INTERPOLATION vec2 uv0;
    INTERPOLATION vec2 uv1;
    INTERPOLATION vec4 color;
} vertex;

// Later passes compare their depths with those of the depth pass.
invariant gl_Position;

void main() {
    vertex.position = in_position;
    vertex.normal = in_normal;
    vertex.uv0 = in_uv0;
    vertex.uv1 = HAS_UV1 ? in_uv1 : in_uv0;
    vertex.color = HAS_COLORS ? in_color : vec4(1.0);
    gl_Position = to_clip * vec4(in_position, 1.0);
}
