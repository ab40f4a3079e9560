// A 3D texture (Peachey 1985; Perlin 1985), read in the manner of the pane's filter.
#if HAS_SOLID
uniform sampler3D solid_map;
uniform vec4 solid_place;  // the cube's corner, and one over its side
uniform int solid_side, solid_last;

vec4 solid_texel(ivec3 at, int level) {
    texel_reads += 1.0;
    return texelFetch(solid_map, clamp(at, 0, max(solid_side >> level, 1) - 1), level);
}

// Linear filtering in three dimensions: eight texels, seven lerps.
vec4 solid_level(vec3 p, int level) {
    level = min(level, solid_last);
    p *= float(max(solid_side >> level, 1));
    if (!SOLID_LINEAR) return solid_texel(ivec3(floor(p)), level);
    ivec3 at = ivec3(floor(p - 0.5));
    vec3 t = fract(p - 0.5);
    vec4 rows[4];
    for (int i = 0; i < 4; i++) {
        ivec3 first = at + ivec3(0, i & 1, i >> 1);
        rows[i] = mix(solid_texel(first, level), solid_texel(first + ivec3(1, 0, 0), level), t.x);
    }
    return mix(mix(rows[0], rows[1], t.y), mix(rows[2], rows[3], t.y), t.z);
}

vec4 solid_levels(vec3 p, float level) {
    if (SOLID_LEVELS == 0) return solid_level(p, 0);
    if (SOLID_LEVELS == 1) return solid_level(p, int(ceil(level - 0.5)));
    return mix(solid_level(p, int(level)), solid_level(p, int(level) + 1), fract(level));
}

vec4 read_solid(vec3 position) {
    vec3 p = (position - solid_place.xyz) * solid_place.w;
    if (HARDWARE && LEVEL_IS_FIXED) return textureLod(solid_map, p, fixed_level);
    if (HARDWARE) return texture(solid_map, p, level_bias);

    vec3 dx = dFdx(p) * exp2(level_bias), dy = dFdy(p) * exp2(level_bias);
    vec3 longer = dot(dx, dx) > dot(dy, dy) ? dx : dy;
    float len = length(longer) * float(solid_side);
    float width = max(max(min(length(dx), length(dy)) * float(solid_side), len / float(SOLID_PROBES)), 1.0);
    float level = clamp(LEVEL_IS_FIXED ? fixed_level : log2(width), 0.0, float(solid_last));
    int count = clamp(int(ceil(len / width - 0.01)), 1, SOLID_PROBES);
    // As in lib/probes.glsl, the row has the footprint's variance whatever its count.
    float stride = sqrt(max(1.0 - width * width / max(len * len, 1e-9), 0.0) / max(float(count * count - 1), 1.0));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < count; i++) sum += solid_levels(p + longer * stride * (float(i) - 0.5 * float(count - 1)), level);
    return sum / float(count);
}
#endif
