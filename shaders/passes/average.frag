// One term of a mean: a pixel's GRID x GRID samples, weighted.
uniform sampler2D samples;
uniform ivec2 origin;
uniform float weight;

out vec4 fragment;

void main() {
    ivec2 first = (ivec2(gl_FragCoord.xy) - origin) * GRID;
    vec4 sum = vec4(0.0);
    for (int y = 0; y < GRID; y++)
        for (int x = 0; x < GRID; x++)
            sum += texelFetch(samples, first + ivec2(x, y), 0);
    fragment = sum * weight;
}
