"""Texelscope: see what a texture filter does to every pixel, and what it costs."""
