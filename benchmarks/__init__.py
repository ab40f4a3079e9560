"""Measures the filters' quality and the viewer's speed and memory. Run it with `scripts/benchmark`."""
