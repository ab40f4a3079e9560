"""The `texelscope` command's entry point."""

import signal
import sys


def main() -> None:
    # As an exception, a polite kill removes partial files on its way out.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        # Imported here, so that Ctrl+C during start-up is as quiet as later.
        from viewer.cli.main import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
