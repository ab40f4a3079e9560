// Four numbers in 0..1 that look random from pixel to pixel, and cover their range evenly over frames.
vec4 random_numbers(ivec2 pixel, int frame) {
    // Multiplying carries low bits upwards, and the shifts bring the high ones back down.
    uvec4 h = uint(pixel.x) * 0x9e3779b1u + uint(pixel.y) * 0x85ebca77u + uvec4(1u, 2u, 3u, 4u) * 0x27d4eb2fu;
    h = (h ^ (h >> 16u)) * 0x7feb352du;
    h = (h ^ (h >> 15u)) * 0x846ca68bu;
    // Each frame steps by the fractions of the roots of 2, 3, 5 and 7, which never fall into step.
    h = (h ^ (h >> 16u)) + uint(frame) * uvec4(0x6a09e667u, 0xbb67ae85u, 0x3c6ef372u, 0xa54ff53au);
    return vec4(h >> 8u) / 16777216.0;
}
