#!/usr/bin/env bash
# Tests a wheel as a user has it: installed in a fresh virtual environment outside the checkout.
set -euo pipefail
wheel=$(realpath "${1:?name the wheel}")
here=$(dirname "$(realpath "$0")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH

python3 -m venv venv
install=(venv/bin/pip install --quiet --disable-pip-version-check --no-compile)
"${install[@]}" --no-index "$wheel"
# The package needs no other.
venv/bin/python -c 'import orthopipe; assert orthopipe.layout([(1, 2)]).keys() == {1, 2}'

"${install[@]}" --requirement "$here/requirements-test.txt"
venv/bin/python -m mypy.stubtest orthopipe._native
venv/bin/python -m pytest --quiet -p no:cacheprovider "$here/tests"
