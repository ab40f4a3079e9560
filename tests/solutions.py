"""Answers to the exercises: right ones in several styles, and the first of each with mistakes put in."""

HEAD = "vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy)"

LERPS = """
vec4 bilinear(Texture tex, vec2 uv, int level) {
    vec2 p = uv * vec2(level_size(tex, level)) - 0.5;
    ivec2 i = ivec2(floor(p));
    vec2 t = fract(p);
    return mix(mix(texel(tex, i, level), texel(tex, i + ivec2(1, 0), level), t.x),
               mix(texel(tex, i + ivec2(0, 1), level), texel(tex, i + 1, level), t.x), t.y);
}
"""
TENTS = """
vec4 bilinear(Texture t, vec2 st, int n) {
    vec2 p = st * vec2(textureSize(t.image, min(n, last_level(t))));
    vec4 sum = vec4(0);
    for (int k = 0; k < 9; k++) {
        vec2 centre = floor(p) + vec2(k % 3, k / 3) - 0.5, w = max(1.0 - abs(p - centre), 0.0);
        sum += w.x * w.y * texel(t, ivec2(floor(centre)), n);
    }
    return sum;
}
"""
AREAS = """
#define AT(x, y) texel(t, ivec2(c) + ivec2(x, y), n)
vec4 bilinear(Texture t, vec2 st, int n) {
    vec2 p = st * vec2(level_size(t, n)), c = round(p), b = p - c + 0.5, a = 1.0 - b;
    return a.x * a.y * AT(-1, -1) + b.x * a.y * AT(0, -1) + a.x * b.y * AT(-1, 0) + b.x * b.y * AT(0, 0);
}
"""
BLEND = """
vec4 blend(Texture tex, vec2 uv, float lod) {
    lod = mip_level(tex, lod);
    return mix(bilinear(tex, uv, int(lod)), bilinear(tex, uv, int(lod) + 1), fract(lod));
}
"""
STEPS = "vec2 size = vec2(level_size(tex, 0)), a = duv_dx * size, b = duv_dy * size;"
AXES = f"""{STEPS}
    float major = max(length(a), length(b)), minor = max(min(length(a), length(b)), 1e-8);
    vec2 axis = length(a) > length(b) ? duv_dx : duv_dy;
    vec4 sum = vec4(0);
"""
LEVELS = (
    "log2(max(length(a), length(b)))",
    "log2(max(max(abs(a.x), abs(a.y)), max(abs(b.x), abs(b.y))))",
    "log2(max(abs(a.x), abs(b.x)) + max(abs(a.y), abs(b.y)))",
    "log2(length(fwidth(uv) * size))",
    "log2(ellipse(a, b).major)",
)
ROUNDINGS = ("round(lod)", "floor(lod + 0.5)", "ceil(lod - 0.5)", "roundEven(lod)", "lod + 0.5")
READERS = (LERPS, TENTS, AREAS, LERPS, '#include "lib/ellipse.glsl"\n' + LERPS)


def glsl(helpers, body):
    return f"{helpers}\n{HEAD} {{\n{body}\n}}\n"


def cubic(helper, body):
    start = "vec2 p = uv * vec2(level_size(tex, 0)) - 0.5; ivec2 i = ivec2(floor(p)); vec2 t = fract(p);"
    return glsl(helper, f"{start} vec4 sum = vec4(0); {body}")


SQUARE = "for (int y = -1; y < 3; y++) for (int x = -1; x < 3; x++)"
RIGHT = {
    "nearest": [
        glsl("", "vec2 p = uv * vec2(level_size(tex, 0)); return texel(tex, ivec2(floor(p)), 0);"),
        glsl("", "return texel(tex, ivec2(round(uv * level_size(tex, 0) - 0.5)), 0);"),
        glsl(
            "int nearest(float x) { return int(ceil(x)) - 1; }",
            "return texel(tex, ivec2(nearest(uv.x * tex.size.x), nearest(uv.y * tex.size.y)), 0);",
        ),
    ],
    "bilinear": [glsl(reader, "return bilinear(tex, uv, 0);") for reader in READERS[:3]],
    "bicubic": [
        cubic(
            """vec4 w(float t) {
                return 0.5 * vec4(((2.0 - t) * t - 1.0) * t, (3.0 * t - 5.0) * t * t + 2.0,
                                  ((4.0 - 3.0 * t) * t + 1.0) * t, (t - 1.0) * t * t); }""",
            f"{SQUARE} sum += w(t.x)[x + 1] * w(t.y)[y + 1] * texel(tex, i + ivec2(x, y), 0); return sum;",
        ),
        cubic(
            """float keys(float x) { x = abs(x);
                return x < 1.0 ? (1.5 * x - 2.5) * x * x + 1.0 : ((2.5 - 0.5 * x) * x - 4.0) * x + 2.0; }""",
            f"""{SQUARE} sum += keys(x - t.x) * keys(y - t.y) * texel(tex, i + ivec2(x, y), 0);
            return clamp(sum, 0.0, 1.0);""",
        ),
        cubic(
            """vec4 hermite(vec4 a, vec4 b, vec4 c, vec4 d, float t) {
                return mix(b, c, smoothstep(0.0, 1.0, t))
                    + t * (1 - t) * ((1 - t) * (c - a) - t * (d - b)) / 2; }
            #define T(x, y) texel(tex, i + ivec2(x, y), 0)
            #define ROW(y) hermite(T(-1, y), T(0, y), T(1, y), T(2, y), t.x)""",
            "return hermite(ROW(-1), ROW(0), ROW(1), ROW(2), t.y);",
        ),
    ],
    "bilinear-mip": [
        glsl(reader, f"{STEPS} float lod = mip_level(tex, {level}); return bilinear(tex, uv, int({whole}));")
        for reader, level, whole in zip(READERS, LEVELS, ROUNDINGS, strict=True)
    ],
    "trilinear": [
        glsl(reader + BLEND, f"{STEPS} return blend(tex, uv, {level});")
        for reader, level in zip(READERS, LEVELS, strict=True)
    ],
    "aniso": [
        glsl(
            LERPS + BLEND,
            f"""{AXES} float n = clamp(ceil(major / minor), 1.0, 16.0);
            for (float k = 0.0; k < n; k++)
                sum += blend(tex, uv + axis * ((k + 0.5) / n - 0.5), log2(major / n));
            return sum / n;""",
        ),
        glsl(
            "// @int probes 8 2..32 Always this many, from end to end.\n" + AREAS,
            f"""{AXES} int level = int(round(mip_level(tex, log2(max(minor, major / param_probes)))));
            for (int k = 0; k < param_probes; k++)
                sum += bilinear(tex, uv + axis * (k / (param_probes - 1.0) - 0.5), level);
            return sum / param_probes;""",
        ),
        glsl(
            READERS[4] + BLEND,
            """Ellipse e = footprint_ellipse(tex, duv_dx, duv_dy);
            float width = max(max(e.minor, e.major / 16.0), 1.0);
            float n = max(round(e.major / width), 1.0), total = 0.0;
            vec4 sum = vec4(0);
            for (float k = 1.0; k <= n; k++) {
                float s = k / (n + 1.0) - 0.5, w = exp(-2.0 * s * s);
                sum += w * blend(tex, uv + s * e.major * e.direction / vec2(tex.size), log2(width));
                total += w;
            }
            return sum / total;""",
        ),
        glsl(
            LERPS + BLEND,
            f"""{AXES} float n = clamp(floor(major / minor), 1.0, 8.0);
            for (float k = 0.0; k < n; k++)
                sum += blend(tex, uv + axis * ((k + 0.5) / n - 0.5), log2(major / n)) / n;
            return sum;""",
        ),
    ],
}

ALL = tuple(RIGHT)
BLENDING, MIPPED = ALL[1:], ALL[3:]
SIZE = "uv * vec2(level_size(tex, level))"
# The mistakes expected, the exercises, and pairs of what to replace in the first right answer and with what.
WRONG = [
    ("half-texel", BLENDING, ")) - 0.5;", "));"),
    ("half-texel", BLENDING, ")) - 0.5;", ")) + 0.5;"),
    ("half-texel", ["nearest"], "floor(p)", "round(p)"),
    ("half-texel", MIPPED, f"{SIZE} - 0.5", "(uv - 0.5 / vec2(tex.size)) * vec2(level_size(tex, level))"),
    ("swapped-axes", BLENDING, "fract(p)", "fract(p).yx"),
    ("swapped-axes", ALL, "p = uv *", "p = uv.yx *"),
    (
        "swapped-axes",
        ALL[:3],
        "p = uv * vec2(level_size(tex, ",
        "p = uv * vec2(level_size(tex, 0).x + 0 * min(0, ",
    ),
    ("swapped-axes", MIPPED, "size = vec2(level_size(tex, 0))", "size = vec2(level_size(tex, 0).yx)"),
    ("swapped-axes", ["aniso"], "axis * (", "axis.yx * ("),
    ("other", ["aniso"], "? duv_dx : duv_dy", "? duv_dy : duv_dx"),
    ("negative-coordinates", ALL, "ivec2(floor(p))", "ivec2(p)"),
    ("negative-coordinates", ALL, "p = uv *", "p = abs(uv) *"),
    ("reversed-blend", BLENDING, "fract(p)", "1.0 - fract(p)"),
    ("reversed-blend", MIPPED[1:], "fract(lod)", "1.0 - fract(lod)"),
    ("level-offset", MIPPED, "mip_level(tex, ", "mip_level(tex, 1.0 + "),
    ("level-offset", MIPPED, "mip_level(tex, ", "mip_level(tex, -0.5 + "),
    ("level-offset", MIPPED, "log2(", "log("),
    ("level-offset", ["bilinear-mip"], "round(lod)", "lod"),
    ("level-offset", ["bilinear"], "uv, 0)", "uv, 1)"),
    ("level-offset", ["aniso"], "log2(major / n)", "log2(major)"),
    (
        "unnormalised",
        ALL,
        HEAD,
        f"vec4 f{HEAD[19:]}; {HEAD} {{ return 0.9 * f(tex, uv, duv_dx, duv_dy); }} vec4 f{HEAD[19:]}",
    ),
    ("unnormalised", ["bicubic"], "x < 3", "x < 2"),
    ("unnormalised", ["aniso"], "sum / n", "sum"),
    ("wrong-level-size", MIPPED, SIZE, "uv * vec2(level_size(tex, 0))"),
    ("wrong-level-size", MIPPED, SIZE, "uv * vec2(level_size(tex, 0)) / exp2(float(min(level, tex.last)))"),
    ("not-finite", ALL, HEAD + " {", HEAD + " { if (duv_dx == vec2(0)) return vec4(1.0 / length(duv_dx));"),
    ("other", ALL, "p = uv *", "p = fract(uv) *"),
    ("other", BLENDING, "fract(p)", "smoothstep(0.0, 1.0, fract(p))"),
    ("other", MIPPED[1:2], "fract(lod)", "round(fract(lod))"),
    ("other", ["bilinear"], "bilinear(tex, uv, 0)", "vec4(bilinear(tex, uv, 0).rgb, 1.0)"),
    ("other", ["aniso"], "(k + 0.5) / n", "k / n"),
    ("other", ["aniso"], "axis * (", "2.0 * axis * ("),
    ("other", ["aniso"], "axis * (", "0.0 * axis * ("),
    ("other", ["aniso"], "(k + 0.5) / n - 0.5", "0.25 * sign(k + 0.5 - 0.5 * n)"),
    ("half-texel negative-coordinates", BLENDING, ")) - 0.5;", "));", "ivec2(floor(p))", "ivec2(p)"),
    ("level-offset half-texel", MIPPED, ")) - 0.5;", "));", "mip_level(tex, ", "mip_level(tex, 1.0 + "),
]


def spoiled(name, *pairs):
    text = RIGHT[name][0]
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text
