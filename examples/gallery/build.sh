#!/usr/bin/env bash
# Draws the examples of docs/gallery.md.
#   build.sh BINARY                   as SVG, into docs/gallery
#   build.sh BINARY FOLDER FORMAT...  in these formats, into FOLDER
set -euo pipefail

declare -r here=$(dirname "${BASH_SOURCE[0]}")
declare -r binary=${1:?name the orthopipe binary}
declare -r folder=${2:-$here/../../docs/gallery}
declare -a formats=("${@:3}")
((${#formats[@]})) || formats=(svg)

# draw FILE FLAG...
draw() {
    local format
    for format in "${formats[@]}"; do
        "$binary" draw "$here/$1" "${@:2}" --to "$format" --out-dir "$folder" --no-cache
    done
}

draw flowchart.mmd --rounded --delta 20
draw architecture.mmd --rounded --delta 16 --layer-gap 48
draw classes.dot
draw tables.dot
draw states.dot --rounded
draw circuit.json
draw network.dot --rounded --hops --delta 20 --image-folder "$here/icons"
