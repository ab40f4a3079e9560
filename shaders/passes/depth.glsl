// Reversed depth, written by the fragment. It wraps the `main` of the view that includes it.
#ifdef WRITES_DEPTH
uniform float near_plane;
// How far back the face's layer lies: as a share of its distance, in the model's units, and in pixels.
uniform vec3 layer_depth;

void view_main();

void main() {
    float q = gl_FragCoord.w;
    float slope = max(abs(dFdx(q)), abs(dFdy(q)));
    float back = layer_depth.x + clamp(layer_depth.y * q, -0.25, 0.25);
    gl_FragDepth = near_plane * (q - q * back - layer_depth.z * slope);
    view_main();
}
#define main view_main
#endif
