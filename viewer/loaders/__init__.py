"""Files to scenes. Private: the public API is what `viewer` exports."""
