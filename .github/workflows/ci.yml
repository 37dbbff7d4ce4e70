name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest] # x86-64, and ARM under Linux and macOS
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - if: matrix.os == 'ubuntu-24.04-arm' # the pinned release has no wheel there, so take the last that has
        run: sed -i '/^networkit==/d' constraints.txt
      - run: python -m pip install --prefer-binary -c constraints.txt -e '.[dev]'
      - run: pytest -n auto --dist loadfile -rs
      - if: matrix.os == 'ubuntu-latest'
        run: ruff check && ruff format --check && mypy && lint-imports
      - if: matrix.os == 'ubuntu-latest' # they compile for other x86 processors, and start Linux's programs
        run: pytest -m slow -rs
      - if: matrix.os != 'ubuntu-latest' # signals and locks differ between systems
        run: pytest -m slow -rs tests/sweeps/test_survival.py

  oldest: # Debian 12's own Python, with the pins and with the lower bounds
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git make python3-venv
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: make test-oldest

  compare:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6 # HEAD is the pull request merged into its base, which is HEAD^1
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: python -m pip install -c constraints.txt -e '.[bench]'
      - run: python benchmarks/track.py compare 'HEAD^1'

  dashboard:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: read
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: python -m pip install -c constraints.txt -e '.[bench]'
      # Only the committed results: shared runners differ too much from one run to the next to make a history.
      - run: python benchmarks/track.py publish
      - uses: actions/upload-pages-artifact@v5
        with:
          path: .asv/html
      - id: deployment
        uses: actions/deploy-pages@v5
