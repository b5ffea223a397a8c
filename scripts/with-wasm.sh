#!/usr/bin/env bash
# Runs a command with the WebAssembly toolchain that setup.sh prepared, and a target folder of its own.
set -euo pipefail
. "$(dirname "$0")/common.sh"

have_wasm_target || PATH=$(debian_sysroot)/bin:$PATH
export PATH=$WASM_BINDGEN/bin:$WASM_PACK/bin:$PATH
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$ROOT/target}/wasm
exec "$@"
