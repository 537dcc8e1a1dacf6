# A tag such as v1.0.0 tests and builds all three packages, and drafts a release of them.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    uses: ./.github/workflows/test.yml

  release:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - name: Check that the tag names this version
        run: grep -F "\"${GITHUB_REF_NAME#v}\"" analysis/version.py
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum failcast-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --notes "These builds are unsigned." failcast-* SHA256SUMS
