// Hammon's 2017 approximation of Smith's visibility is a half over this. The floor keeps grazing angles finite.
float smith_divisor(float n_l, float n_v, float alpha) {
    return max(mix(2.0 * n_l * n_v, n_l + n_v, alpha), 1e-3);
}

// Walter et al. 2007, "Microfacet Models for Refraction through Rough Surfaces".
// Scaled by pi, so that a light of strength 1 shows white as 1.
float ggx(float n_h, float n_l, float n_v, float alpha) {
    float root = alpha / (n_h * n_h * (alpha * alpha - 1.0) + 1.0);
    return root * root * 0.5 / smith_divisor(n_l, n_v, alpha);
}

// Schlick 1994.
vec3 fresnel(vec3 head_on, vec3 grazing, float cosine) {
    float t = 1.0 - cosine;
    return mix(head_on, grazing, t * t * t * t * t);
}
