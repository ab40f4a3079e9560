"""Editing and writing glTF documents."""
