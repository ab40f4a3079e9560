// What a triangle's corners hand to its fragments.
//
// For affine mapping, the weighted values carry a factor of w that undoes the hardware's perspective
// correction. The `noperspective` qualifier would do, but Mesa makes NaN of it in clipped triangles.
STAGE Vertex {
    vec3 position;
    vec3 normal;
    vec4 tangent;
    float weight;
    vec2 weighted_uv0;
    vec2 weighted_uv1;
    vec4 weighted_color;
    vec3 weighted_corners;  // meaningful only when the mesh is drawn with no vertex shared
} vertex;
