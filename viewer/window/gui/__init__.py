"""Everything that is drawn over and beside the picture, with ImGui. No glfw is in here."""
