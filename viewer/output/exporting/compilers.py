"""Running glslang, SPIRV-Cross and Slang."""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import threading
from functools import cache
from pathlib import Path

from viewer.errors import InputError

_SECONDS = 60
_PROGRAMS = {"glslang": ("glslang", "glslangValidator"), "spirv-cross": ("spirv-cross",)}
_SLANG_LOCK = threading.Lock()


class CompilerError(Exception):
    """A compiler refused its input. The message is its log."""


def _program(name: str) -> str | None:
    sdk = os.environ.get("VULKAN_SDK")
    folders = [None, *([Path(sdk, "bin")] if sdk else [])]
    found = (shutil.which(each, path=folder) for folder in folders for each in _PROGRAMS[name])
    return next(filter(None, found), None)


def _slang_library() -> Path | None:
    """Found without importing slangpy, which is slow to load and wants a GPU."""
    spec = importlib.util.find_spec("slangpy")
    files = Path(spec.origin).parent.glob("*slang-compiler*") if spec and spec.origin else ()
    return next((file for file in files if {".so", ".dll", ".dylib"} & set(file.suffixes)), None)


def require(language: str) -> None:
    """Names all that is missing at once."""
    needs = []
    if missing := [name for name in _PROGRAMS if not _program(name)]:
        how = "apt install glslang-tools spirv-cross, brew install glslang spirv-cross, or the Vulkan SDK"
        needs.append(f"{' and '.join(missing)} on PATH ({how})")
    if language == "wgsl" and not _slang_library():
        needs.append("Slang, from the extra 'wgsl' (pip install \".[wgsl]\" in Texelscope's folder)")
    if needs:
        raise InputError(f"--to {language} needs {', and '.join(needs)}")


def _run(name: str, folder: Path, *arguments: str) -> str:
    try:
        done = subprocess.run(
            [_program(name) or name, *arguments],
            cwd=folder,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise CompilerError(f"{name} did not run: {error}") from None
    if done.returncode:
        raise CompilerError(f"{done.stdout}{done.stderr}".strip() or f"{name} ended with {done.returncode}")
    return done.stdout


def glsl_to_hlsl(shader: str, folder: Path) -> str:
    (folder / "filter.frag").write_text(shader, encoding="utf-8")
    _run("glslang", folder, "-V", "filter.frag", "-o", "filter.spv")
    return _run("spirv-cross", folder, "filter.spv", "--hlsl", "--shader-model", "50")


@cache
def _slang() -> tuple[ctypes.CDLL, ctypes.c_void_p]:
    try:
        library = ctypes.CDLL(str(_slang_library()))
    except OSError as error:
        raise CompilerError(f"Slang did not load: {error}") from None
    library.spCreateSession.restype = library.spCreateCompileRequest.restype = ctypes.c_void_p
    library.spGetDiagnosticOutput.restype = library.spGetEntryPointSource.restype = ctypes.c_char_p
    return library, ctypes.c_void_p(library.spCreateSession(None))


def hlsl_to_wgsl(shader: str, folder: Path) -> str:
    (folder / "filter.hlsl").write_text(shader, encoding="utf-8")
    options = b"-stage fragment -entry main -target wgsl -line-directive-mode none"
    words = [str(folder / "filter.hlsl").encode(), *options.split()]
    with _SLANG_LOCK:
        library, session = _slang()
        request = ctypes.c_void_p(library.spCreateCompileRequest(session))
        try:
            arguments = (ctypes.c_char_p * len(words))(*words)
            failed = library.spProcessCommandLineArguments(request, arguments, len(words)) < 0
            if failed or library.spCompile(request) < 0:
                raise CompilerError((library.spGetDiagnosticOutput(request) or b"").decode(errors="replace"))
            return library.spGetEntryPointSource(request, 0).decode()
        finally:
            library.spDestroyCompileRequest(request)
