"""The environment that gives llvmpipe on a machine with a GPU."""

import ctypes
import os
from pathlib import Path

# glvnd's list of EGL vendors, and where it looks without one.
VENDOR_FILES, VENDOR_FOLDERS = "__EGL_VENDOR_LIBRARY_FILENAMES", "__EGL_VENDOR_LIBRARY_DIRS"
USUAL_FOLDERS = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d"
EGL_EXTENSIONS = 0x3055


def software_only(environment):
    """The variables to set. A Mesa that `environment` already names, as scripts/mesa25 does, is kept."""
    folders = environment.get(VENDOR_FOLDERS, USUAL_FOLDERS).split(":")
    vendors = [*map(Path, environment.get(VENDOR_FILES, "").split(":"))]
    vendors += [path for folder in folders for path in sorted(Path(folder).glob("*.json"))]
    mesa = next((path for path in vendors if path.is_file() and b"libEGL_mesa" in path.read_bytes()), None)
    return {
        # NVIDIA's library ignores Mesa's variables, and glvnd asks it first.
        **({VENDOR_FILES: str(mesa)} if mesa else {}),
        "__GLX_VENDOR_LIBRARY_NAME": "mesa",
        "LIBGL_ALWAYS_SOFTWARE": "1",
        "GALLIUM_DRIVER": "llvmpipe",
        # Shortcuts that change the pictures.
        "GALLIVM_PERF": "",
    }


def egl_devices():
    """The extensions of each EGL device, in the order that moderngl numbers them."""
    try:
        find = ctypes.CDLL("libEGL.so.1").eglGetProcAddress
    except OSError:
        return []
    find.restype = pointer = ctypes.c_void_p
    addresses = find(b"eglQueryDevicesEXT"), find(b"eglQueryDeviceStringEXT")
    if not all(addresses):
        return []
    devices, count = (pointer * 64)(), ctypes.c_int()
    ctypes.CFUNCTYPE(ctypes.c_uint, ctypes.c_int, pointer, pointer)(addresses[0])(
        len(devices), devices, ctypes.byref(count)
    )
    describe = ctypes.CFUNCTYPE(ctypes.c_char_p, pointer, ctypes.c_int)(addresses[1])
    return [(describe(device, EGL_EXTENSIONS) or b"").decode() for device in devices[: count.value]]


def software_device(devices):
    """Mesa lists GPUs first, and a GPU chosen by its number outranks LIBGL_ALWAYS_SOFTWARE."""
    numbers = [n for n, extensions in enumerate(devices) if "EGL_MESA_device_software" in extensions]
    return {"GLCONTEXT_DEVICE_INDEX": str(numbers[0])} if numbers else {}


def force_software():
    """For this process and those that it starts. glvnd reads its variables once, so call it before OpenGL."""
    os.environ.update(software_only(os.environ))
    os.environ.update(software_device(egl_devices()))
