"""Texels as NumPy arrays: colour, resampling, mip levels and tables."""
