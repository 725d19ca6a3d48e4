name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # .ci/run installs Redis, Chromium and kubectl by their Debian names.
    container: debian:bookworm
    timeout-minutes: 40
    steps:
      - name: Install what the next steps need
        run: apt-get update -qq && apt-get install -y -qq ca-certificates curl git libicu-dev
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run

  # The tests that need no server. Those that need signals or a Unix shell skip themselves on Windows.
  laptops:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      TEST_WITHOUT: redis-server chromium kubectl openssl bindfs curl ip
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: tests/run -noColor
        shell: bash
