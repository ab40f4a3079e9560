"""Recipes for the built-in textures and scenes; make_assets.py runs them."""
