// The least program that calls a filter. It is compiled for its errors, and never drawn.
uniform Texture checked_map;
out vec4 checked_color;

void main() {
    checked_color = filter_texture(checked_map, gl_FragCoord.xy, gl_FragCoord.zw, gl_FragCoord.wz);
}
