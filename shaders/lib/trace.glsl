// For the inspector: a filter's reads are numbered as they happen, and answered with made-up values.
// With 1 for a single read and 0 for the rest, the filter's result is that read's weight.
const float TRACE_TEXEL = 1.0, TRACE_TAP = 2.0, TRACE_TABLE = 3.0, TRACE_SLICE = 4.0;

int trace_wanted = 0;  // below 0, every read gets a different value, to test the weights with
int trace_count = 0;
vec3 trace_place = vec3(0.0);
float trace_kind = 0.0;

vec4 trace_read(float kind, vec2 at, float level) {
    int number = trace_count++;
    if (trace_wanted < 0) return vec4((number * ivec4(37, 59, 83, 71) + ivec4(11, 5, 23, 50)) % 97) / 97.0;
    if (number != trace_wanted) return vec4(0.0);
    trace_place = vec3(at, level);
    trace_kind = kind;
    return vec4(1.0);
}
