"""Prints the renderer's name, then its OpenGL version."""

from viewer.gpu.headless import headless_device

if __name__ == "__main__":
    with headless_device() as device:
        print(device.name, device.ctx.info["GL_VERSION"], sep="\n")
