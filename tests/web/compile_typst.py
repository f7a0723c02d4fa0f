"""Compiles each Typst file to FILE.pdf, and prints the widths of its pieces as a line of JSON."""

import sys

import typst

for path in sys.argv[1:]:
    compiler = typst.Compiler(path, ignore_system_fonts=True)
    _, warnings = compiler.compile_with_warnings(output=f"{path}.pdf", format="pdf")
    for warning in warnings:
        print(path, warning.message, file=sys.stderr)
    print(compiler.query("<whiletree-width>", field="value").replace("\n", ""))
