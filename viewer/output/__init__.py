"""Pictures to files. Private: the public API is what `viewer` exports."""
