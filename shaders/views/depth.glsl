#include "passes/depth.glsl"

void main() {}
