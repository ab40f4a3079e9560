// Each 2 x 2 quad makes one lookup, read from its first fragment. The other three are there to give
// it derivatives: Mesa's anisotropic path takes its footprint from the quad even under textureGrad.
uniform sampler2D pyramid;
uniform sampler2D positions;    // u, v, level
uniform sampler2D derivatives;  // along x, then along y

out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 position = texelFetch(positions, pixel / 2, 0).xyz;
#if EXPLICIT_LEVEL
    color = textureLod(pyramid, position.xy, position.z);
#else
    vec4 steps = texelFetch(derivatives, pixel / 2, 0);
    vec2 corner = vec2(pixel & 1);
    color = texture(pyramid, position.xy + corner.x * steps.xy + corner.y * steps.zw);
#endif
}
