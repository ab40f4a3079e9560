"""How blurred each slice of the stack is. `shaders/filters/stack.glsl` has the same rule."""

LAYERS = 3
_ON_LEVEL_0 = 0.0, 0.53, 0.92


def blur_of(number: int) -> float:
    """The sigma, in level-0 texels, of a tap on layer `number % LAYERS` of level `number // LAYERS`."""
    if number < LAYERS:
        return _ON_LEVEL_0[number]
    # With the 1/6 that bilinear adds, each level is the one before at twice the size.
    return float((0.73**2 * 4 ** (number / LAYERS) - 1 / 6) ** 0.5)
