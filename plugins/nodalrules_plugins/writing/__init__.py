"""Writers for CSV, Parquet, JSON and xlsx. Each writes to the path that it is given."""

from __future__ import annotations

from pathlib import Path

from nodalrules.plugin import Output, Writer, hookimpl


def write_csv(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing import plain

    plain.write_csv(output, path)


def write_parquet(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing import plain

    plain.write_parquet(output, path)


def write_json(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing import plain

    plain.write_json(output, path)


def write_xlsx(output: Output, path: Path) -> None:
    from nodalrules_plugins.writing import workbook

    workbook.write(output, path)


@hookimpl
def nodalrules_writers() -> list[Writer]:
    return [
        Writer("csv", write_csv, "The first table, with times in ISO 8601", "one table"),
        Writer("parquet", write_parquet, "The first table, with zone-aware times", "one table"),
        Writer("json", write_json, "The summary, every table and the notes"),
        Writer("xlsx", write_xlsx, "A sheet for each table, and one for the notes", "sheets"),
    ]
