"""Meshes, materials and cameras, as plain NumPy data."""
