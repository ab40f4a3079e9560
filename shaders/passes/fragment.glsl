// A fragment's inputs and its output.
#define STAGE in
#include "vertex.glsl"
#include "depth.glsl"

out vec4 fragment;

float unweight() {
    return AFFINE ? 1.0 / vertex.weight : 1.0;
}
