"""How blurred each slice of the stack is. `shaders/filters/stack.glsl` has the same rule."""

LAYERS = 3


def blur_of(number: int) -> float:
    """The sigma, in level-0 texels, of a tap on layer `number % LAYERS` of level `number // LAYERS`."""
    return float(0.9 * (2 ** (number / LAYERS) - 1) + 0.3 * (number > 0))
