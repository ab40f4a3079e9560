// Tells each fragment where in its triangle it lies.
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

INTERPOLATION out vec3 corner_weights;
invariant gl_Position;

void main() {
    for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[i].gl_Position;
        corner_weights = vec3(equal(ivec3(i), ivec3(0, 1, 2)));
        EmitVertex();
    }
}
