"""`taa` and `render-scale`: pictures that are rebuilt from smaller frames, or from earlier ones."""
