# Builds and tests an addon on each system, and packs them all into one archive. Publishing it is left to a person.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RITZLP_PREBUILDS: host
  CHECK: npm ci && node scripts/prebuild.js && npx vitest run test/engine test/native test/solve/solve.test.ts test/pool

jobs:
  addon:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: darwin-arm64, runner: macos-15 }
          - { name: darwin-x64, runner: macos-15-intel }
          - { name: win32-x64, runner: windows-2022 }
          - { name: linux-x64, runner: ubuntu-24.04, image: "node:20-bookworm" }
          - { name: linux-arm64, runner: ubuntu-24.04-arm, image: "node:20-bookworm" }
          - { name: linux-x64-musl, runner: ubuntu-24.04, image: "node:20-alpine" }
          - { name: linux-arm64-musl, runner: ubuntu-24.04-arm, image: "node:20-alpine" }
    runs-on: ${{ matrix.runner }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v4
      - if: ${{ !matrix.image }}
        uses: actions/setup-node@v4
        with: { node-version: 20 }
      - if: ${{ !matrix.image }}
        shell: bash
        run: bash -c "$CHECK"
      - if: ${{ matrix.image }}
        run: >-
          docker run --rm -e RITZLP_PREBUILDS -v "$PWD:/source" -w /source ${{ matrix.image }}
          sh -c "if command -v apk; then apk add g++ make python3; fi && $CHECK"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: prebuilds/${{ matrix.name }}/ritzlp.node
          if-no-files-found: error

  archive:
    needs: addon
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { path: prebuilds }
      - run: npm ci --ignore-scripts && npm pack
        env: { RITZLP_PREBUILDS: keep }
      - uses: actions/upload-artifact@v4
        with: { name: archive, path: ritzlp-*.tgz }
