name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: ${{ matrix.system }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, python: "3.11" }
          - { system: windows-latest, python: "3.13" }
          - { system: macos-latest, python: "3.13" }
          - { system: macos-15-intel, python: "3.12" }
    env:
      PIP_ONLY_BINARY: numba,llvmlite,numpy,scipy
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Choose that Python for .venv
        shell: bash
        run: python -c "import sys; print(f'PYTHON={sys.executable}')" >> "$GITHUB_ENV"
      # The README's two commands, each in the system's own shell.
      - run: ./run demo
      - run: ./run test
        env:
          PYTHONUTF8: "1" # the tests read their own files without naming an encoding; the demo runs without this
      - if: runner.os == 'Linux'
        run: ./run lint
