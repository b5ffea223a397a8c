name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  web:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: make release
      - uses: actions/upload-artifact@v7
        with:
          name: web
          path: target/attachments
          if-no-files-found: error

  binary:
    strategy:
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET_NAME: ${{ matrix.target }}
      COMMAND: overhear${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup target add "$TARGET_NAME"
      - run: cargo build --locked --release --bin overhear --target "$TARGET_NAME"
      - name: Pack the command with its licences
        run: |
          mkdir packed
          cp "target/$TARGET_NAME/release/$COMMAND" LICENSE-* packed
          node scripts/crate-notices.js "$TARGET_NAME" >packed/third-party.txt
          tar -czf "overhear-$TARGET_NAME.tar.gz" -C packed .
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: overhear-*.tar.gz
          if-no-files-found: error

  publish:
    needs: [web, binary]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" ./* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
