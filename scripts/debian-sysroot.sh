#!/usr/bin/env bash
# Where rustup cannot add the WebAssembly target: builds its standard library from Debian's
# sources, and wraps Debian's compiler so that plain cargo and wasm-pack find it.
set -euo pipefail
. "$(dirname "$0")/common.sh"

apt_install "a Rust that can target WebAssembly (or: rustup target add $WASM_TARGET)" \
  rustc-web cargo-web rust-web-src
version=$(/usr/bin/rustc -vV)
host=$(sed -n 's/^host: //p' <<<"$version")
lld=lld-$(sed -n 's/^LLVM version: \([0-9]*\).*/\1/p' <<<"$version")
apt_install "the WebAssembly linker" "$lld"

sysroot=$(debian_sysroot)
say "building the standard library for WebAssembly into $sysroot (once, about two minutes)"
mkdir -p "$CACHE"
work=$(mktemp -d "$CACHE/building.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
printf '[package]\nname = "empty"\nedition = "2021"\n[lib]\npath = "lib.rs"\n[workspace]\n' >Cargo.toml
touch lib.rs
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes /usr/bin/cargo build --quiet \
  --release --target $WASM_TARGET --target-dir target -Zbuild-std=std,panic_abort,test

libraries=sysroot/lib/rustlib
mkdir -p sysroot/bin "$libraries/$WASM_TARGET/lib" "$libraries/$host/bin"
find target/$WASM_TARGET \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty*' \
  -exec cp {} "$libraries/$WASM_TARGET/lib" \;
ln -s "/usr/lib/rustlib/$host/lib" "$libraries/$host/lib"
ln -s "$(command -v "$lld")" "$libraries/$host/bin/rust-lld"
ln -s /usr/bin/cargo sysroot/bin/cargo
for tool in rustc rustdoc; do
  printf '#!/bin/sh\nexec /usr/bin/%s --sysroot "%s" "$@"\n' $tool "$sysroot" >sysroot/bin/$tool
done
printf '#!/bin/sh\nSYSROOT="%s" exec /usr/bin/cargo-clippy "$@"\n' "$sysroot" >sysroot/bin/cargo-clippy
chmod +x sysroot/bin/{rustc,rustdoc,cargo-clippy}

# It appears whole or not at all, so an interrupted build is never mistaken for a finished one.
[ -d "$sysroot" ] || mv sysroot "$sysroot"
