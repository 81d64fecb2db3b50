#!/usr/bin/env bash
# The five tools joined in the shell: a few steps at a time, with the mesh adapted between.
#
#   workflows/pipeline.sh workflows/disc.lua out/pipeline >history.csv
set -euo pipefail
case_file=${1:?usage: pipeline.sh CASE.lua FOLDER}
folder=${2:?usage: pipeline.sh CASE.lua FOLDER}
PATH=$PATH:$(dirname "$0")/../build/bin
mkdir -p "$folder"

pliant-mesh-prep "$case_file" |
    pliant-init-fields "$case_file" |
    pliant-adapt "$case_file" --initial -o "$folder/0.h5"

for leg in 1 2 3; do
    pliant-step "$case_file" "$folder/$((leg - 1)).h5" --steps 4 |
        pliant-adapt "$case_file" -o "$folder/$leg.h5"
done

pliant-diagnose "$case_file" "$folder"/{0,1,2,3}.h5
