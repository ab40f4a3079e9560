"""The inspector: which pixel is pinned, what is known of it, and the dock that shows it."""
