"""Writing an image with its mips, or a model with its findings repaired."""
