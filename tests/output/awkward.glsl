// Copyright notice that must survive.

// @summary All that a desktop's GLSL allows, and another language may not.
// @int n 3 1..8 How many probes.
// @float turn 0.3 0..1 How far they are turned.
// @choice mode plain|far-out Which level they read.
#include "awkward_parts.glsl"
#include "lib/bilinear.glsl"
#include "lib/random.glsl"

#define PI 3.14159  // near enough
#define SQUARE(x) ((x) * (x))
#define GLUE(a, b) a##b
#define NEGATIVE -1 * 1
#if defined(PI) && SQUARE(2) == 4 && !TRACING
#define SCALE (PI / 4)
#else
#error not this branch
#endif

struct Tap { vec2 at; float weight, from[2]; };
const float WEIGHTS[3] = float[](1, 2, 1);
float spread = stretch(param_turn) + 1;
int calls = 2;

float never_called(float x) { return x; }
void split(vec2 p, out vec2 whole, inout vec2 part) { whole = floor(p); part += mod(p, 1); calls++; }
float[2] pair(int i) { return float[2](i, i + 1); }
mat2 turned(float);

// Probes on a turned axis. Größe, 大小.
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    vec4 sample = vec4(0);
    mediump float target = 0;
    mat2 axes = mat2(duv_dx, duv_dy) * turned(param_turn * PI);
    mat3x2 to_uv = mat3x2(axes[0], axes[1], uv);
    axes *= inverse(turned(1));
    for (int i = 0; i < param_n; i++) {
        Tap a = Tap(to_uv * vec3(i-NEGATIVE, SCALE, 1), WEIGHTS[i % WEIGHTS.length()], pair(i));
        Tap b = Tap(uv + ivec2(i, 1) / vec2(tex.size), 1, pair(2)), line = i == 1 ? b : a;
        vec2 whole, frac = vec2(0);
        split(-uv, whole, frac);
        line.at.yx += stretch(vec2(1, 0) * axes) * spread * (1 + 0.1 * sin(2 * PI * fract(frac)));
        if (ivec2(i) == ivec2(0, 1) || whole != frac ^^ i > 1) line.weight += stretch(line.from[1]);
        switch (i) { case 0: line.weight *= 2; case 1: line.weight++; break; default: break; }
        int level = 0;
        do level++; while (level < (param_mode == mode_far_out ? 2  // coarser
                                                               : 1));
        vec4 fetched = GLUE(bi, linear)(tex, line.at, level);
        sample += line.weight * mix(fetched, tap(tex, line.at, 0.5 * calls - 1), bvec4(true, false, true, false));
        target += SQUARE(sqrt(line.weight));
    }
    if (uv.x < 1e9) sample.g += 0.05 * length(fwidth(uv));
    sample.rb *= 0.8 + 0.05 * atan(uv.y, 3 + abs(uv.x));
    return sample / target * (0.9 + 0.1 * random_numbers(pixel_position(), frame_number).x);
}

mat2 turned(float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)); }
