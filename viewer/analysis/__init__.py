"""Scores and measurements. Private: the public API is what `viewer` exports."""
