float stretch(float x) { return x * 2; }
vec2 stretch(vec2 v) { return v / 2; }
vec3 stretch(vec3 overload_never_called) { return overload_never_called; }
