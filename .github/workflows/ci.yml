name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # Debian 12 has the Mesa that made the golden pictures, and Chromium as a package.
    container:
      image: python:${{ matrix.python }}-bookworm
      options: --init --shm-size 1g
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: golden-failures-${{ matrix.python }}
          path: tests/golden/failures
          if-no-files-found: ignore
