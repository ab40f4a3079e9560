# Sourced by the other scripts: makes .venv, and installs missing system packages on Debian and Ubuntu.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
bin=$venv/bin
case $OSTYPE in msys* | cygwin*) bin=$venv/Scripts ;; esac

say() { echo "texelscope: $*" >&2; }

need_packages() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local package missing=() admin=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! sudo -n true 2>/dev/null; then
            say "some system packages are missing. To install them, run:"
            echo "    sudo apt-get update && sudo apt-get install -y ${missing[*]}" >&2
            return 0
        fi
        admin=(sudo -n)
    fi
    say "installing system packages: ${missing[*]}"
    "${admin[@]}" apt-get update -qq >&2 || true
    "${admin[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        "${missing[@]}" >/dev/null || say "could not install them; going on without"
}

need_opengl() {
    need_packages libgl1 libegl1 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri "$@"
}

find_python() {
    local name
    for name in ${PYTHON:+"$PYTHON"} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    say "Python 3.11 or newer is needed; install it, or name it in PYTHON"
    return 1
}

need_venv() {
    "$bin/python" -m pip --version >/dev/null 2>&1 && return
    local python
    python=$(find_python)
    # Debian ships venv's pip apart from Python itself.
    "$python" -c 'import ensurepip' 2>/dev/null ||
        need_packages "$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')"
    say "making an environment in $venv"
    "$python" -m venv --clear "$venv" >&2
}

# The argument is empty, or the name of the optional dependencies to add. `dev` gets the locked releases.
need_environment() {
    local stamp=$venv/installed-${1:-base} wanted locked=()
    wanted="$root $(cksum <"$root/pyproject.toml")"
    if [ "${1:-}" = dev ]; then
        locked=(--constraint requirements-dev.lock)
        wanted+=" $(cksum <"$root/requirements-dev.lock")"
    fi
    [ -x "$bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    need_venv
    say "installing Python packages (first run only)"
    (cd "$root" &&
        "$bin/python" -m pip install --quiet --disable-pip-version-check "${locked[@]}" -e ".${1:+[$1]}" >&2)
    echo "$wanted" >"$stamp"
}
