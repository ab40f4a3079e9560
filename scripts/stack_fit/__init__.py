"""The fit of the `stack` filter's table. `scripts/fit_stack.py` runs it."""
