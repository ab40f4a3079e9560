"""Programs that the benchmark runs in processes of their own."""

import os

# As the real command does before NumPy is imported: idle BLAS threads spin, and take a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
