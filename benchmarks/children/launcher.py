"""Runs a command, and prints its seconds and peak bytes.

A child inherits its parent's peak, so the parent has to be as small as this.
"""

import os
import sys
import time

RSS_UNIT = 1 if sys.platform == "darwin" else 1024

if __name__ == "__main__":
    began = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
    print([time.perf_counter() - began, usage.ru_maxrss * RSS_UNIT])
    sys.exit(os.waitstatus_to_exitcode(status))
