#!/usr/bin/env bash
# build-wasm.sh release|dev|embed: compiles the core, and writes it with its bindings.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$ROOT"

out=www/package/wasm
case $1 in
  release) folder=wasm options=(--profile wasm) ;;
  dev) folder=debug options=(--profile dev) ;;
  embed)
    # These leave out what only a panic would print. They are not yet stable.
    export RUSTC_BOOTSTRAP=overhear
    folder=embed out=www/embed/wasm
    options=(--profile embed -- --cfg embed -Zlocation-detail=none -Zfmt-debug=none)
    ;;
esac
built=${CARGO_TARGET_DIR:-target}/wasm/$WASM_TARGET/$folder/overhear.wasm

scripts/with-wasm.sh cargo rustc --locked --lib --crate-type cdylib --no-default-features \
  --target $WASM_TARGET "${options[@]}"

# Cargo knows when nothing has changed, and the slow steps below need not be repeated then.
stamp=$(cat "$built" "$0" | cksum)
[ "$stamp" != "$(cat $out/.stamp 2>/dev/null)" ] || exit 0
rm -f $out/.stamp
options=(--target web --omit-default-module-path --remove-producers-section)
[ "$1" = dev ] || options+=(--remove-name-section)
scripts/with-wasm.sh wasm-bindgen "$built" "${options[@]}" --out-dir $out

# A user's TypeScript may not know this symbol, and the API does not use it.
sed -i.old '/Symbol.dispose/d' $out/overhear.d.ts && rm $out/overhear.d.ts.old

# The data types, without the raw bindings, for the package to export.
types=$(sed -nE 's/^export (interface|type) ([A-Za-z]+).*/\2,/p' $out/overhear.d.ts | grep -v Init)
echo "export type { $types } from \"./overhear.js\";" >$out/wire.d.ts
echo "$stamp" >$out/.stamp
