"""The `texelscope` command's entry point."""

import gc
import os
import signal
import sys


def main() -> None:
    # As an exception, a polite kill removes partial files on its way out.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Our matrices are a few columns wide. BLAS's threads would only spin on the cores that draw.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        # Imported here, so that Ctrl+C during start-up is as quiet as later.
        from viewer.cli.main import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        # Halves the interpreter's teardown, which would search every module for cycles.
        gc.freeze()


if __name__ == "__main__":
    main()
