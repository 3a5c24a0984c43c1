# Builds and tests on Linux, macOS and Windows. A tag such as v0.2.0 also makes a release of the
# packages. docs/internals/systems.md says which of these jobs have been run.
name: Systems

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # In Debian 12, so that the packages run wherever its C library or a later one is.
  linux:
    strategy:
      fail-fast: false
      matrix:
        target: [linux-x64, linux-arm64, win32-x64, wasm, universal]
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 120
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends bzip2 ca-certificates git
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Emscripten and the editors come from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - if: matrix.target == 'linux-x64'
        run: scripts/test
      - run: scripts/test-systems "$TARGET"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/*
          if-no-files-found: error

  macos:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: darwin-arm64, runner: macos-15 }
          - { target: darwin-x64, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    env:
      TARGET: ${{ matrix.target }}
      MACOSX_DEPLOYMENT_TARGET: "15.0"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # For the export kit.
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: ${{ runner.temp }}/bin/micromamba
          init-shell: none
      - run: echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
      - run: scripts/test
      - run: scripts/test-systems "$TARGET"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/*
          if-no-files-found: error

  windows:
    runs-on: windows-2025
    timeout-minutes: 120
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          pacboy: >-
            gcc:p cmake:p ninja:p icu:p nlohmann-json:p asio:p spdlog:p fmt:p cli11:p gtest:p
      - run: cmake --preset release
      - run: cmake --build --preset release
      - run: ctest --preset release --parallel 4

  # The packages that are released were built on Linux.
  windows-packages:
    needs: linux
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: win32-x64
          path: dist
      - run: |
          mkdir "$RUNNER_TEMP/unpacked" && cd "$RUNNER_TEMP/unpacked"
          for package in "$GITHUB_WORKSPACE"/dist/*; do cmake -E tar xf "$package"; done
          for program in inkling-*/bin/inkling.exe extension/server/bin/inkling.exe; do
            bash "$GITHUB_WORKSPACE/tests/systems/main-job" "$PWD/$program"
          done

  release:
    if: github.ref_type == 'tag'
    needs: [linux, macos, windows, windows-packages]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
