# Builds the wheel and the `psa` binary for each platform, tries both, and attaches them to a draft release of the tag.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2022, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      BINARY: psa${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"

      - name: Build and try the binary
        run: |
          rustup toolchain install stable --profile minimal
          cargo +stable build --release --locked --package psa-cli
          "target/release/$BINARY" solve data/ukp.lp --json | grep '"objective":"11"'
          mkdir dist
          tar -czf "dist/psa-$TARGET.tar.gz" LICENSE-APACHE LICENSE-MIT README.md -C target/release "$BINARY"

      # On Linux this builds in a manylinux container, so that the wheel serves old distributions too.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --out dist --target-dir target/wheel

      - name: Try the wheel
        run: |
          python -m pip install dist/*.whl
          python -c "import psa_pilp; assert psa_pilp.solve_file('data/ukp.lp').objective == 11"
          psa solve data/ukp.lp --json | grep '"objective":"11"'

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --draft --verify-tag --title "$GITHUB_REF_NAME"
