"""xlsx: a sheet for each table, then the notes, then the report."""

from __future__ import annotations

import io
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import polars as pl
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from nodalrules.plugin import Output, error
from nodalrules_plugins.writing.columns import flat, portable

MOST_ROWS = 1_048_575
MOST_COLUMNS = 16_384
NOTE_COLUMNS = ("severity", "code", "message", "fix", "file", "line", "column")
_LONGEST_NAME = 31
_WIDEST = 80


def write(output: Output, path: Path) -> None:
    for name, frame in output.tables.items():
        if frame.height > MOST_ROWS or frame.width > MOST_COLUMNS:
            raise error(
                "too-large-for-xlsx",
                f"The table {name} has {frame.height:,} rows and {frame.width:,} columns, but a "
                f"sheet holds {MOST_ROWS:,} rows under its header, and {MOST_COLUMNS:,} columns.",
                fix="Write .parquet or .csv instead.",
            )
    records = [each.to_json() for each in output.notes]
    notes = pl.DataFrame({name: [record[name] for record in records] for name in NOTE_COLUMNS})
    frames = [*output.tables.values(), notes]
    # A zip that fails half way complains again when it is collected, so it is made in memory.
    file = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        )
        bold = book.add_format({"bold": True, "bottom": 1})
        *names, report = _sheet_names([*output.tables, "notes", "report"])
        for name, frame in zip(names, frames, strict=True):
            _fill(book.add_worksheet(name), portable(flat(frame)), bold)
        # The results of a run may be read back as input, so their workbook holds only data.
        if output.present and output.command != "run":
            from nodalrules_plugins.writing.report_sheet import ReportSheet

            ReportSheet(book, report).write(output.document)
        try:
            book.close()
        except FileCreateError as fault:
            raise fault.args[0] from None
    path.write_bytes(file.getbuffer())


def _sheet_names(names: Iterable[str]) -> list[str]:
    taken: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[\[\]:*?/\\']", "-", name)[:_LONGEST_NAME] or "table"
        free, copy = stem, 1
        while free.lower() in taken:
            copy += 1
            free = f"{stem[: _LONGEST_NAME - 4]} {copy}"
        taken[free.lower()] = free
    return list(taken.values())


def _fill(sheet: Any, frame: pl.DataFrame, bold: Any) -> None:
    """Each cell is written by its column's type, so that text never becomes a formula or link."""
    writers = []
    for position, column in enumerate(frame):
        longest = max((len(str(cell)) for cell in column.head(200)), default=0)
        width = min(longest, 12 if column.dtype.is_numeric() else _WIDEST)
        sheet.set_column(position, position, max(width, len(column.name) + 2) + 2)
        sheet.write_string(0, position, column.name, bold)
        if column.dtype == pl.Boolean:
            writers.append(sheet.write_boolean)
        else:
            writers.append(sheet.write_number if column.dtype.is_numeric() else sheet.write_string)
    for line, row in enumerate(frame.iter_rows(), 1):
        for position, cell in enumerate(row):
            if cell is not None:
                writers[position](line, position, cell)
    if frame.width:
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, frame.height, frame.width - 1)
