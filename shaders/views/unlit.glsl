#include "passes/surface.glsl"

void main() {
    emit(base_color());
}
