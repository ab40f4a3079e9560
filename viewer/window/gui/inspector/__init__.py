"""The inspector's dock, and its highlights in the picture."""
