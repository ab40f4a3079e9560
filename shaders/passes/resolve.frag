// The mean of a multisampled pixel, which is linear and premultiplied.
// When NUMERIC, the samples are count.glsl's, and the reads of each triangle among them are added up.
uniform sampler2DMS samples;
uniform int chosen[SAMPLES];

out vec4 fragment;

void main() {
    vec4 held[SAMPLES], sum = vec4(0.0);
    for (int i = 0; i < SAMPLES; i++) {
        held[i] = texelFetch(samples, ivec2(gl_FragCoord.xy), chosen[i]);
        bool is_new = true;
        for (int j = 0; j < i; j++) is_new = is_new && held[j].gba != held[i].gba;
        if (!NUMERIC) sum += held[i] / float(SAMPLES);
        else if (is_new) sum = vec4(sum.r + held[i].r, 0.0, 0.0, max(sum.a, held[i].a));
    }
    fragment = sum;
}
