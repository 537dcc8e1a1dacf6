# Every change is tested on all three systems, and each system's package is built and smoke-tested.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs on nothing older than the system that built it.
        os: [ubuntu-24.04, windows-2025, macos-26]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          # A test installs from the checkout's own git URL, which needs its history.
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Run the tests
        run: python installer/run.py test
      - name: Lint, and check the types for all three systems
        if: runner.os == 'Linux'
        run: python installer/run.py check
      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: choco install innosetup --no-progress --yes
      - name: Build and smoke-test
        run: python installer/run.py build
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ runner.os }}
          path: dist/failcast-*
          if-no-files-found: error
          retention-days: 7
