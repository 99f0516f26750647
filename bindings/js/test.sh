#!/usr/bin/env bash
# Tests the package as a user has it: installed outside the checkout, under its own name and under that of elkjs.
#   ORTHOPIPE=BINARY test.sh PACKAGE PLAYGROUND [TEST_FILE...]
set -euo pipefail
package=$(realpath "${1:?name the package}")
PLAYGROUND=$(realpath "${2:?name the playground}")
PROJECT=$(mktemp -d)
trap 'rm -rf "$PROJECT"' EXIT
export PLAYGROUND PROJECT
unset NODE_PATH

npm install --silent --offline --no-audit --no-fund --prefix "$PROJECT" "orthopipe@file:$package" "elkjs@file:$package"
cd "$(dirname "$0")"
tests=("${@:3}")
((${#tests[@]})) || tests=(tests/*.test.mjs)
node --test --test-concurrency=2 --test-reporter=spec "${tests[@]}"
