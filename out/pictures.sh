#!/usr/bin/env bash
# Redraws the pictures in this folder from its .tex and .dot files.
# Needs pdflatex, pdftoppm, pdftotext and dot.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

dots_per_inch=120

# The first page, cut off below its last line and without its page number.
page() {
    pdflatex -interaction=batchmode -halt-on-error -output-directory "$scratch" "$1.tex" >/dev/null
    local box
    box=$(pdftotext -bbox -l 1 "$scratch/$1.pdf" - | awk -F'"' -v scale="$dots_per_inch" '
        /<word/ && $8 < 790 {
            if (!seen++ || $2 < left) left = $2
            if ($6 > right) right = $6
            if ($8 > bottom) bottom = $8
        }
        END {
            scale /= 72
            printf "%d %d %d %d", (left - 14) * scale, 42 * scale, (right - left + 28) * scale, (bottom - 30) * scale
        }')
    read -r x y width height <<<"$box"
    pdftoppm -png -gray -singlefile -r "$dots_per_inch" -x "$x" -y "$y" -W "$width" -H "$height" "$scratch/$1.pdf" "$1"
}

for name in factorial nielson-factorial-steps bims-sum bims-da-sum-steps cs536-sum-steps csc447-absolute \
    while-prime-sum winskel-countdown; do
    page "$name"
done
for name in factorial bims-cycle-steps; do
    dot -Tpng "$name.dot" -o "$name-dot.png"
done
