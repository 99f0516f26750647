#!/usr/bin/env bash
# Compiles the engine's two modules into bindings/js/build.
#   build-wasm.sh TOOLS   TOOLS is the folder that `.ci/setup wasm` has prepared
set -euo pipefail
source "${1:?name the folder of the tools}/wasm.env"
target_folder=$(realpath "${CARGO_TARGET_DIR:-$(dirname "$0")/../../../target}")
export CARGO_TARGET_DIR=$target_folder
cd "$(dirname "$0")/.."
mkdir -p build

# compile NAME FEATURES
compile() {
    local -r target=wasm32-unknown-unknown
    cargo build --locked --profile wasm --target $target --features "$2"
    # With the instances of each generic function side by side, gzip saves a tenth more.
    node_modules/.bin/wasm-opt --reorder-functions-by-name --strip-debug \
        --enable-bulk-memory --enable-nontrapping-float-to-int --enable-sign-ext \
        "$CARGO_TARGET_DIR/$target/wasm/orthopipe_js.wasm" --output "build/$1.wasm"
}

compile layout ""
compile draw formats
