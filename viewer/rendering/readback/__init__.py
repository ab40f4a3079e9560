"""What the inspector and the scores read back from the GPU."""
