"""The most that a file may ask of us, checked before anything large is allocated."""

FILE_BYTES = 1 << 30
IMAGE_PIXELS = 16384 * 16384
IMAGE_SIDE = 65536
TRIANGLES = 20_000_000
NODE_INSTANCES = 200_000
NODE_DEPTH = 1000
SHADER_BYTES = 1 << 20
INCLUDES = 64
COORDINATE = 1e12
PICTURE_SIDE = 16384
PICTURE_PIXELS = 8192 * 8192
ANIMATION_FRAMES = 1000
ANIMATION_PIXELS = 250_000_000  # every frame is held until the file is written
