"""What the OpenGL driver claims, and what its sampler really does."""
