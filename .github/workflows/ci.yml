# Needs no private files: the tests that read other people's solver files skip.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  lint-and-manual:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make lint docs

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      OMP_NUM_THREADS: "1"
    steps:
      # Some tests compare the bytes of files in the repository.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install the solver and software rendering
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends calculix-ccx libosmesa6 libegl1 libgl1 libgl1-mesa-dri \
            libglx-mesa0 libxrender1 libxcursor1 xvfb xauth xdotool fonts-noto-cjk
      - name: Install software rendering
        if: runner.os == 'Windows'
        uses: pyvista/setup-headless-display-action@v3
      - run: python -m pip install -e ".[test]"
      - run: fepost demo
      - run: pytest -n auto
