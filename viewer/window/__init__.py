"""The desktop viewer. Private: the public API is what `viewer` exports."""
