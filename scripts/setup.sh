#!/usr/bin/env bash
# setup.sh NEED…: installs what is missing and says so, or names it and fails.
set -euo pipefail
. "$(dirname "$0")/common.sh"

need_node() {
  # These are the versions that Vite runs on.
  local wanted="Node.js 20.19 or a later 20, or 22.12 or later"
  have node && have npm || fail "please install $wanted, with npm"
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major > 22 || minor >= { 20: 19, 22: 12 }[major] ? 0 : 1)' ||
    fail "please install $wanted; this is $(node --version)"
  [ "$ROOT/package-lock.json" -nt "$ROOT/node_modules/.package-lock.json" ] || return 0
  say "installing the packages of package-lock.json into node_modules"
  (cd "$ROOT" && npm ci --include=dev --ignore-scripts --no-audit --no-fund >&2)
}

# need_rust [VERSION]: by default, the oldest that builds the crate.
need_rust() {
  local oldest found
  oldest=${1:-$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$ROOT/Cargo.toml")}
  have cargo || fail "please install Rust $oldest or later, for instance with rustup"
  found=$(rustc --version | cut -d' ' -f2)
  printf '%s\n' "$oldest" "$found" | sort -c -t. -k1,1n -k2,2n 2>/dev/null ||
    fail "please install Rust $oldest or later (rustup update); this is $found"
}

# An older one builds neither wasm-pack nor an overhear.js that passes the test of its size.
need_rust_for_tests() {
  need_rust 1.95
}

# cargo_tool FOLDER COMMAND ARGUMENT…: an unoptimised build is much sooner done, and fast enough.
cargo_tool() {
  local folder=$1 command=$2
  shift 2
  [ ! -x "$folder/bin/$command" ] || return 0
  say "building $command into $folder (once, a few minutes)"
  local install=(env CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --root "$folder" "$@")
  "${install[@]}" --locked && return
  # A mirror of the registry can lack a version that the lock names.
  say "could not build $command with its locked dependencies; trying the newest ones"
  "${install[@]}" || fail "could not build $command"
}

need_wasm_target() {
  need_rust
  if ! have_wasm_target && [ ! -d "$(debian_sysroot)" ]; then
    say "adding Rust's $WASM_TARGET target with rustup"
    if ! { have rustup && rustup target add $WASM_TARGET >/dev/null 2>&1 && have_wasm_target; }; then
      say "rustup could not add it; using Debian's packages instead"
      "$ROOT/scripts/debian-sysroot.sh"
    fi
  fi
}

# Debian's route to the WebAssembly target has installed them already.
need_rust_source() {
  have_wasm_target && [ ! -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] || return 0
  say "adding the sources of Rust's standard library with rustup"
  rustup component add rust-src
}

need_wasm() {
  need_wasm_target
  cargo_tool "$WASM_BINDGEN" wasm-bindgen wasm-bindgen-cli --version "$WASM_BINDGEN_VERSION"
}

need_linters() {
  need_wasm_target
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    say "adding rustfmt and clippy with rustup"
    rustup component add rustfmt clippy || fail "please install rustfmt and clippy"
  fi
  have_wasm_target || apt_install "clippy for the WebAssembly build" rust-web-clippy
}

need_browser() {
  find_chromium >/dev/null || apt_install "Chromium or Chrome (or name one in CHROMIUM)" chromium fonts-dejavu-core
}

need_other_browsers() {
  find_firefox >/dev/null || apt_install "Firefox (or name one in FIREFOX)" firefox-esr
  have WebKitWebDriver && have xvfb-run && have xauth && have dbus-run-session ||
    apt_install "WebKitGTK's driver, Xvfb and D-Bus" webkit2gtk-driver xvfb xauth dbus-x11
  find_minibrowser >/dev/null || fail "please name WebKitGTK's MiniBrowser in MINIBROWSER"
}

need_chromedriver() {
  need_browser
  have "${CHROMEDRIVER:-chromedriver}" || apt_install "ChromeDriver (or name one in CHROMEDRIVER)" chromium-driver
}

need_wasm_pack() {
  need_rust_for_tests
  need_wasm
  cargo_tool "$WASM_PACK" wasm-pack wasm-pack --version $WASM_PACK_VERSION
}

# The tests render notes with Pandoc, compile exported LaTeX, and read printed pages.
need_documents() {
  have pandoc || apt_install Pandoc pandoc
  have pdftotext || apt_install "pdftotext, from Poppler" poppler-utils
  local file
  for file in standalone.cls tikz.sty ebproof.sty adjustbox.sty geometry.sty amssymb.sty; do
    have pdflatex && kpsewhich $file >/dev/null ||
      apt_install "pdflatex with $file" texlive-latex-base texlive-latex-recommended \
        texlive-pictures texlive-latex-extra texlive-science
  done
}

need_neovim() {
  have nvim || apt_install "Neovim 0.7 or later" neovim
}

# The tests build notes with Sphinx and with MkDocs.
need_site_builders() {
  local wanted=$ROOT/tests/browser/sites/requirements.txt
  ! cmp -s "$wanted" "$SITE_BUILDERS/requirements.txt" || return 0
  python3 -c 'import ensurepip' 2>/dev/null || apt_install "Python 3.11 or later, with venv" python3-venv
  say "installing Sphinx and MkDocs into $SITE_BUILDERS with pip"
  python3 -m venv --clear "$SITE_BUILDERS" &&
    "$SITE_BUILDERS/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$wanted" ||
    fail "could not install Sphinx and MkDocs, which need Python 3.11 or later"
  cp "$wanted" "$SITE_BUILDERS"
}

# All that the tests take from apt and pip, so that `make test` can fetch it while the compiler is busy.
need_test_programs() {
  need_documents
  need_site_builders
  need_chromedriver
  need_other_browsers
  need_neovim
}

need_zip() {
  have zip || apt_install zip zip
}

need_peers() {
  have swipl || apt_install SWI-Prolog swi-prolog-nox
  have maude || apt_install Maude maude
}

for need; do "need_${need//-/_}"; done
