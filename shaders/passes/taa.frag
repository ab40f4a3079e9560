// Temporal anti-aliasing and upsampling: one jittered frame joins a history of the picture's full size.
//   Karis 2014, "High Quality Temporal Supersampling": jitter, the nearest depth of 3 x 3, the YCoCg box.
//   Salvi 2016, "An Excursion in Temporal Supersampling": that box, from the mean and the deviation.
//   Yang, Liu and Salvi 2020, "A Survey of Temporal Antialiasing Techniques": upsampling by summed weights.
// Colours are premultiplied, and alpha is treated as a fourth channel.
uniform sampler2D colors, nearnesses;  // this frame, at the render scale
uniform sampler2D old_colors, old_states;
uniform vec2 jitter;
uniform bool has_history;
uniform mat4 to_previous, backdrop_to_previous;  // see reprojection.py

layout(location = 0) out vec4 fragment;
layout(location = 1) out vec2 state;  // the weight of the samples so far, and their nearness

const float SIGMA = 0.4;  // of a sample's weight, in the picture's pixels
const float FRAMES = 8.0;  // the history weighs at most as much as this many frames do on average
const float DEVIATIONS = 1.5;  // half the box's side
const float FILL = 0.02;
const float FIREFLY = 4.0;
const float NOTHING = -1e30;  // the nearness of the backdrop
const float HUGE = 1e18;  // its square is still a float
const mat4 TO_YCOCG = mat4(0.25, 0.5, -0.25, 0, 0.5, 0, 0.5, 0, 0.25, -0.5, -0.25, 0, 0, 0, 0, 1);
const mat4 FROM_YCOCG = mat4(1, 1, 1, 0, 1, 0, -1, 0, -1, 1, -1, 0, 0, 0, 0, 1);

bool is_finite(vec4 color) {
    return all(lessThan(abs(color), vec4(HUGE)));
}

float brightness(vec4 color) {
    return max(color.r, max(color.g, color.b));
}

// This pixel a frame ago, were it so near: its position in pixels, and its nearness then.
vec3 previous(float nearness, vec2 size) {
    vec2 across = gl_FragCoord.xy / size * 2.0 - 1.0;
    bool is_far = nearness == NOTHING;
    vec4 place = is_far ? backdrop_to_previous * vec4(across, 0.0, 1.0) : to_previous * vec4(across, nearness, 1.0);
    if (place.w <= 0.0) return vec3(-size, NOTHING);
    return vec3((place.xy / place.w + 1.0) * 0.5 * size, is_far ? NOTHING : place.z / place.w);
}

// Lagrange's quintic through six texels. The history is resampled every frame, so any blur here compounds.
float[6] history_weights(float t) {
    float a = t + 2.0, b = t + 1.0, d = t - 1.0, e = t - 2.0, f = t - 3.0;
    return float[6](
        -b * t * d * e * f / 120.0, a * t * d * e * f / 24.0, -a * b * d * e * f / 12.0,
        a * b * t * e * f / 12.0, -a * b * t * d * f / 24.0, a * b * t * d * e / 120.0
    );
}

vec4 old_color(vec2 place, ivec2 size) {
    ivec2 third = ivec2(floor(place - 0.5));
    float across[6] = history_weights(place.x - 0.5 - float(third.x));
    float down[6] = history_weights(place.y - 0.5 - float(third.y));
    vec4 sum = vec4(0.0);
    for (int y = 0; y < 6; y++) {
        vec4 row = vec4(0.0);
        for (int x = 0; x < 6; x++)
            row += across[x] * texelFetch(old_colors, clamp(third + ivec2(x, y) - 2, ivec2(0), size - 1), 0);
        sum += down[y] * row;
    }
    return sum;
}

void main() {
    ivec2 drawn = textureSize(colors, 0), size = textureSize(old_colors, 0);
    vec2 scale = vec2(drawn) / vec2(size);
    // In the frame's pixels, with its samples at the whole numbers.
    vec2 centre = gl_FragCoord.xy * scale - 0.5 - jitter;
    ivec2 middle = ivec2(floor(centre + 0.5));

    vec4 sum = vec4(0.0), mean = vec4(0.0), squares = vec4(0.0), low = vec4(HUGE), high = vec4(-HUGE), color;
    float weight = 0.0, count = 0.0, nearness = NOTHING;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            ivec2 pixel = clamp(middle + ivec2(x, y), ivec2(0), drawn - 1);
            // An edge moves with what is in front, or its smoothing would be left behind.
            vec4 surface = texelFetch(nearnesses, pixel, 0);
            nearness = max(nearness, surface.a > 0.0 ? surface.r : NOTHING);
            color = texelFetch(colors, pixel, 0);
            if (!is_finite(color)) continue;
            vec2 away = vec2(middle + ivec2(x, y)) - centre, within = away / (scale * SIGMA);
            // The faint, wide part fills the pixels that no sample has come near yet.
            float share = exp(-0.5 * dot(within, within)) + FILL * exp(-2.0 * dot(away, away));
            sum += share * color;
            weight += share;
            low = min(low, color);
            high = max(high, color);
            vec4 turned = TO_YCOCG * color;
            mean += turned;
            squares += turned * turned;
            count += 1.0;
        }
    }
    // A filter that gives nothing but NaN here should be seen to. The next frame passes over it.
    fragment = color;
    state = vec2(0.0, nearness);
    if (count == 0.0) return;
    color = sum / weight;

    vec3 was = previous(nearness, vec2(size));
    bool was_seen = has_history && all(greaterThanEqual(was.xy, vec2(0.0))) && all(lessThan(was.xy, vec2(size)));
    vec4 old = old_color(was.xy, size);
    if (was_seen && is_finite(old)) {
        vec2 old_state = texelFetch(old_states, ivec2(was.xy), 0).xy;
        float kept = min(old_state.x, FRAMES * 6.2832 * SIGMA * SIGMA * scale.x * scale.y);
        // Something nearer was there. It is another surface as far as it would have moved otherwise.
        if (old_state.y > was.z) {
            float parallax = distance(previous(old_state.y, vec2(size)).xy, previous(was.z, vec2(size)).xy);
            kept *= 1.0 - smoothstep(0.25, 1.0, parallax);
        }
        mean /= count;
        vec4 reach = DEVIATIONS * sqrt(max(squares / count - mean * mean, 0.0));
        old = clamp(FROM_YCOCG * clamp(TO_YCOCG * old, mean - reach, mean + reach), low, high);
        // One glint must not outshine many frames. What stays bright soon raises the limit.
        float limit = FIREFLY * max(brightness(old), 1.0);
        if (kept > 0.0) color.rgb *= limit / max(brightness(color), limit);
        weight += kept;
        color = mix(color, old, kept / weight);
    }
    fragment = clamp(color, low, high);
    state.x = weight;
}
