"""The guided tour: its lessons, and their export as pictures and a page."""
