// The shading normal: the mesh's, tilted by a normal map or by the slope of a height map.
#include "surface.glsl"
#include "lean.glsl"

uniform vec2 normal_scale;  // y is negative for a DirectX map
uniform float height_scale;

struct Bump {
    vec3 normal;
    float variance;  // of the normals within the footprint
};

// A map's coordinates `uv`, in the form that has the most exact derivatives.
vec2 fine_coordinates(Texture tex, vec2 uv) {
#ifdef CLOSE_UP
    if (!CYLINDRICAL && tex.uv_set != 2) return (TRANSFORMED ? mat2(tex.transform) : mat2(1.0)) * fine_uv(tex.uv_set);
#endif
    return uv;
}

// How fast u and v grow along the surface (Mikkelsen 2010, "Bump Mapping Unparametrized Surfaces on the GPU").
mat2x3 coordinate_gradients(vec2 uv, vec3 normal) {
    vec3 dx = dFdx(fine_position()), dy = dFdy(fine_position());
    // In units of a pixel, so that the products below survive a model of any size.
    vec3 longest = max(abs(dx), abs(dy));
    float unit = max(max(longest.x, longest.y), max(longest.z, 1e-30));
    vec3 across = cross(dy / unit, normal), down = cross(normal, dx / unit);
    float area = dot(dx / unit, across);
    area = (area < 0.0 ? -unit : unit) * max(abs(area), 1e-6);
    return (outerProduct(across, dFdx(uv)) + outerProduct(down, dFdy(uv))) / area;
}

vec3 unit_or_zero(vec3 v) {
    float largest = max(max(abs(v.x), abs(v.y)), abs(v.z));
    return largest > 0.0 ? normalize(v / largest) : v;
}

// Columns: the image's right, its up, and the normal.
mat3 tangent_frame(vec2 uv, vec3 normal, mat2 transform) {
    mat2x3 grows = coordinate_gradients(uv, normal);
    vec3 right = unit_or_zero(cross(grows[1], normal));
    right *= dot(right, grows[0]) < 0.0 ? -1.0 : 1.0;
    // The sign is what keeps a mirrored part of the texture from turning inside out.
    float hand = dot(cross(normal, right), grows[1]) > 0.0 ? -1.0 : 1.0;
    if (HAS_TANGENTS && dot(vertex.tangent.xyz, vertex.tangent.xyz) > 0.0) {
        right = unit_or_zero(vertex.tangent.xyz - normal * dot(normal, vertex.tangent.xyz));
        hand = vertex.tangent.w < 0.0 ? -1.0 : 1.0;
        if (TRANSFORMED) {
            // Tangents are for the mesh's own coordinates, and turn and mirror with the map.
            float mirrored = determinant(transform) < 0.0 ? -1.0 : 1.0;
            right = mirrored * unit_or_zero(transform[1].y * right + transform[0].y * hand * cross(normal, right));
            hand *= mirrored;
        }
    }
    return mat3(right, hand * cross(normal, right), normal);
}

// Alpha is 1 but on the border, where the surface is then left flat.
vec3 decode_normal(vec4 filtered) {
    return 2.0 * filtered.xyz - filtered.a + vec3(0.0, 0.0, 1.0 - filtered.a);
}

#if HAS_NORMAL
// Toksvig 2005, "Mipmapping Normal Maps": the more the normals disagree, the shorter their mean.
Bump mapped_normal(vec3 normal) {
    Lookup at = lookup_for(normal_map);
    vec3 mean = decode_normal(read_at(normal_map, at));
    float len = clamp(length(mean), 0.01, 1.0);
    mat3 frame = tangent_frame(fine_coordinates(normal_map, at.uv), normal, mat2(normal_map.transform));
#if LEAN
    measure_slopes(at, mean, frame, normal_scale);
#endif
    vec3 tilted = frame * vec3(mean.xy * normal_scale, max(mean.z, 1e-3));
    return Bump(normalize(tilted), (1.0 - len) / len * normal_scale.x * normal_scale.x);
}
#elif HAS_HEIGHT
// How far apart the heights are read that make a slope.
vec2 slope_baseline(Lookup at) {
    return max(0.5 * (abs(at.dx) + abs(at.dy)), 1.0 / vec2(height_map.size));
}

Bump mapped_normal(vec3 normal) {
    Lookup at = lookup_for(height_map);
    vec2 apart = slope_baseline(at);
    vec3 heights;
    for (int i = 0; i < 3; i++) {
        vec2 uv = at.uv + apart * (vec2(i == 1, i == 2) - 1.0 / 3.0);
        heights[i] = channel_of(height_map, read_at(height_map, Lookup(uv, at.dx, at.dy)));
    }
    vec2 slope = height_scale * (heights.yz - heights.x) / apart;
    return Bump(normalize(normal - coordinate_gradients(fine_coordinates(height_map, at.uv), normal) * slope), 0.0);
}
#endif

// Turned towards the viewer on back faces.
Bump surface_normal() {
    Bump bump = Bump(normalize(vertex.normal), 0.0);
#if HAS_NORMAL || HAS_HEIGHT
    bump = mapped_normal(bump.normal);
#endif
    bump.normal *= gl_FrontFacing ? 1.0 : -1.0;
    return bump;
}
