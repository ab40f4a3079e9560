"""Measures the viewer against its targets. Run it with `scripts/benchmark`."""
