// The sum of the texels left of and above `corner`, in two parts: one exact and coarse, one small.
mat2x4 summed(Texture tex, ivec2 corner) {
    texel_reads += 1.0;
    if (TRACING == 1) return mat2x4(trace_read(TRACE_TABLE, vec2(corner), 0.0), vec4(0.0));
    ivec2 at = max(corner - 1, 0);
    mat2x4 entry = mat2x4(texelFetch(tex.table, ivec3(at, 0), 0), texelFetch(tex.table, ivec3(at, 1), 0));
    return entry * (corner.x > 0 && corner.y > 0 ? 1.0 : 0.0);
}
