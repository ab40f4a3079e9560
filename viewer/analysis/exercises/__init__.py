"""Exercises: starters for students, and marking their filters by what they do."""
