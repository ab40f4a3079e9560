INTERPOLATION in vec3 corner_weights;
out vec4 fragment;

void main() {
    fragment = vec4(corner_weights, 1.0);
}
