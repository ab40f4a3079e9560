// Shuts pixels to later draws, by giving them a depth that nothing passes.
uniform sampler2D is_open;
uniform vec2 depths;  // of a shut pixel, and of an open one

void main() {
    gl_FragDepth = texelFetch(is_open, ivec2(gl_FragCoord.xy), 0).r > 0.0 ? depths.y : depths.x;
}
