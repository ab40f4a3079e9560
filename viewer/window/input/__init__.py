"""Keys, the mouse and camera moves, as changes to the state. No ImGui is in here."""
