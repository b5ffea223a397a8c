#!/usr/bin/env bash
# build-wasm.sh release|dev: compiles the core, and writes it with its bindings to www/package/wasm.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$ROOT"

case $1 in
  release) profile=wasm folder=wasm ;;
  dev) profile=dev folder=debug ;;
esac
out=www/package/wasm
built=${CARGO_TARGET_DIR:-target}/wasm/$WASM_TARGET/$folder/overhear.wasm

scripts/with-wasm.sh cargo build --locked --lib --no-default-features --target $WASM_TARGET --profile $profile

# Cargo knows when nothing has changed, and the slow steps below need not be repeated then.
stamp=$(cat "$built" "$0" | cksum)
[ "$stamp" != "$(cat $out/.stamp 2>/dev/null)" ] || exit 0
rm -f $out/.stamp
scripts/with-wasm.sh wasm-bindgen "$built" --target web --omit-default-module-path --out-dir $out
# The data types, without the raw bindings, for the package to export.
types=$(sed -nE 's/^export (interface|type) ([A-Za-z]+).*/\2,/p' $out/overhear.d.ts | grep -v Init)
echo "export type { $types } from \"./overhear.js\";" >$out/wire.d.ts
if [ "$1" = release ]; then
  node_modules/.bin/wasm-opt -O2 --strip-debug --strip-producers $out/overhear_bg.wasm -o $out/overhear_bg.wasm
fi
echo "$stamp" >$out/.stamp
