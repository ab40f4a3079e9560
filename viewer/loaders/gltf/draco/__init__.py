"""KHR_draco_mesh_compression."""
