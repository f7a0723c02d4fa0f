#!/usr/bin/env bash
# Redraws the pictures in this folder that other programs make. The tests keep the rest current.
# Needs pdftoppm and dot.
set -euo pipefail
cd "$(dirname "$0")"

for page in 4 10; do
    pdftoppm -png -singlefile -scale-to 640 -f "$page" -l "$page" slides/factorial.pdf "slides/factorial-$page"
done
for name in factorial bims-cycle-steps; do
    dot -Tpng "$name.dot" -o "$name-dot.png"
done
