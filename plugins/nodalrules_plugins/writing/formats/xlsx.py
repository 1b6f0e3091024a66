"""An Excel workbook."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import Output, Writer


def write(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing import workbook

    workbook.write(output, path)


WRITER = Writer("xlsx", write, "A sheet for each table, and one for the notes", "sheets")
