#!/usr/bin/env bash
# Draws the figures of the manual's pages on algorithms.
#   figures.sh BINARY [FOLDER]    into FOLDER, or else docs/figures
set -euo pipefail

declare -r here=$(dirname "${BASH_SOURCE[0]}")
declare -r binary=${1:?name the orthopipe binary}
declare -r folder=${2:-$here/../docs/figures}

# draw NAME FILE FLAG...
draw() { "$binary" draw "${@:2}" -o "$folder/$1.svg" --no-cache; }

# stages NAME FILE PRESET STAGE...
stages() {
    local stage
    for stage in "${@:4}"; do
        draw "$1-$stage" "$2" --preset "$3" --until "$stage"
    done
}

stages paper "$here/routes.csv" force separate routing-graph route nudge
stages planar "$here/network.graphml" auto import place refine nudge
stages layered "$here/services.dot" auto place refine nudge
stages routing "$here/floorplan.json" route place connect nudge

draw steering-before "$here/routes.csv"
edited() { cat "$here/routes.csv" - <<<$'Castle,Vineyard\nVineyard,Market'; }
edited | draw steering-close - --previous "$folder/steering-before.svg"
edited | draw steering-afresh -
