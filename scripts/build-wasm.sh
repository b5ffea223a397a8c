#!/usr/bin/env bash
# build-wasm.sh release|dev|embed: compiles the core, and writes it with its bindings.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$ROOT"

compile() {
  scripts/with-wasm.sh cargo rustc --locked --lib --crate-type cdylib --no-default-features \
    --target $WASM_TARGET "$@"
}

# Builds the standard library too, for size and without the words of panics, and copies a value with
# one instruction. None of that is stable yet.
compile_small() {
  "$ROOT/scripts/setup.sh" rust-source &&
    RUSTC_BOOTSTRAP=1 compile -Zbuild-std=std,panic_abort -Zbuild-std-features=optimize_for_size \
      -Zpanic-immediate-abort --config 'profile.embed.panic="immediate-abort"' "$@" \
      -Cllvm-args=-max-store-mem{cpy,move,set}=1
}

out=www/package/wasm
case $1 in
  release) folder=wasm && compile --profile wasm ;;
  dev) folder=debug && compile --profile dev ;;
  embed)
    folder=embed out=www/embed/wasm options=(--profile embed -- --cfg embed)
    if ! compile_small "${options[@]}"; then
      say "this Rust cannot make the smallest build, so overhear.js will be larger"
      compile "${options[@]}"
    fi
    ;;
esac
built=${CARGO_TARGET_DIR:-target}/wasm/$WASM_TARGET/$folder/overhear.wasm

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
