"""The context, and what lives in it: textures, buffers, programs, targets and timers."""
