# Pushing a tag such as v1.2.3 builds, tests and publishes a release. Started by hand, this stops short of publishing.
# All the work is in scripts that also run on any Debian 12. docs/CONTRIBUTING.md says what to set up.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 180
    # The tests make namespaces and mounts.
    container:
      image: debian:12
      options: --privileged --init
    env:
      PROJECT_URL: ${{ github.server_url }}/${{ github.repository }}
    steps:
      - name: Install what the actions and the SDK need
        run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates curl git bzip2 libicu72
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Let root use a checkout that the runner owns
        run: git config --system --add safe.directory "$PWD"
      - if: github.ref_type == 'tag'
        run: configs/check-version "$GITHUB_REF_NAME"
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: .ci/run
      - name: Build every piece, and run the slow checks on them
        run: .ci/slow
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: artifacts/release
          if-no-files-found: error

  # Only this job holds secrets, and it builds nothing.
  publish:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: artifacts/release
      - run: sudo apt-get update && sudo apt-get install --yes --no-install-recommends twine skopeo
      - run: configs/publish artifacts/release "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
          PYPI_TOKEN: ${{ secrets.PYPI_TOKEN }}
          NUGET_KEY: ${{ secrets.NUGET_KEY }}
          IMAGE: ${{ vars.IMAGE }}
          IMAGE_USER: ${{ secrets.IMAGE_USER }}
          IMAGE_PASSWORD: ${{ secrets.IMAGE_PASSWORD }}
