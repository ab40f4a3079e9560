"""MODEL to a 1280 x 720 PNG, through f3d with its defaults."""

import sys

import f3d

if __name__ == "__main__":
    model, output = sys.argv[1:]
    f3d.Engine.autoload_plugins()
    engine = f3d.Engine.create_egl() if sys.platform == "linux" else f3d.Engine.create(True)
    engine.window.size = 1280, 720
    engine.scene.add(model)
    engine.window.render_to_image().save(output)
