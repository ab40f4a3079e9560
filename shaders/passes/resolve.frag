// The mean of a multisampled pixel, which is linear and premultiplied.
uniform sampler2DMS samples;
uniform int count, chosen[8];

out vec4 fragment;

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 8; i++) {
        if (i < count) sum += texelFetch(samples, ivec2(gl_FragCoord.xy), chosen[i]);
    }
    fragment = sum / float(count);
}
