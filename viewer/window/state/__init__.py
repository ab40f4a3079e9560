"""What the window shows and remembers. No glfw or ImGui is in here."""
