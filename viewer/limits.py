"""The most that a file may ask of us, checked before anything large is allocated."""

FILE_BYTES = 1 << 30
IMAGE_PIXELS = 16384 * 16384
IMAGE_SIDE = 65536
MODEL_PIXELS = 32 * 4096 * 4096
TRIANGLES = 20_000_000
VERTICES = 30_000_000  # as drawn: every instance counts, and a triangle without normals has three
NODE_INSTANCES = 200_000
MATERIALS = 10_000
MATERIAL_LIBRARIES = 1000
LIBRARY_BYTES = 16 << 20
NODE_DEPTH = 1000
MORPHED_VERTICES = 200_000_000  # a vertex counts once for each target that has a weight
JOINTS_PER_VERTEX = 64
JSON_VALUES = 20_000_000
SHADER_BYTES = 1 << 20
INCLUDES = 64
COORDINATE = 1e12
PICTURE_SIDE = 16384
PICTURE_PIXELS = 8192 * 8192
ANIMATION_FRAMES = 1000
ANIMATION_PIXELS = 250_000_000  # every frame is held until the file is written
SOLID_SIDE = 256
