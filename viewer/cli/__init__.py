"""The command line. Private: the public API is what `viewer` exports."""
