"""The view of `diff`: its tables here, and its document in `report`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from nodalrules.analysis.diff.result import DiffResult
from nodalrules.compute.data.stored import StoredTable, StoredTables, tables_of
from nodalrules.document import Document, Grid
from nodalrules.plugin import Output, Shape
from nodalrules.problems import error, listing, note
from nodalrules.views.diff.report import document
from nodalrules.views.sheets import SHEET_ROWS, summary_sheet

__all__ = ["document", "one_table", "one_table_document", "output"]

_IMPACT = (
    "impact",
    "attribution",
    "parties",
    "by_month",
    "by_hour",
    "by_month_hour",
    "most_affected",
)
_WHERE_ANY = ("curves", "curve_points", "upstream", "replay")


def output(result: DiffResult, shape: Shape) -> Output:
    tables, rows, notes = (
        _unloaded(_summaries(result)),
        _unloaded(result.tables),
        list(result.notes),
    )
    if shape == "one table" and rows:
        first, *others = rows
        if others:
            message = f"This format holds only the rows by {first}, not by {listing(others)}."
            fix = f"Add --table {others[0]}, or write .xlsx."
            notes.append(note("other-tables", message, fix=fix))
        tables = rows | tables
    elif shape == "sheets":
        tables = {"summary": summary_sheet(_summary(result)), **tables}
        for grain in [each for each in rows if rows[each].height > SHEET_ROWS]:
            message = f"The {rows.pop(grain).height:,} rows by {grain} are too many for a sheet."
            fix = "They are left out; write .parquet or .csv."
            notes.append(note("other-tables", message, fix=fix))
    return Output("diff", result.methodology, tables_of(tables | rows), notes, _summary(result))


def _unloaded(tables: Mapping[str, pl.DataFrame]) -> dict[str, StoredTable | pl.DataFrame]:
    """Rows that wait on disk stay there."""
    return dict(tables.stored if isinstance(tables, StoredTables) else tables)


def one_table(output: Output, name: str) -> Output:
    if name not in output.tables:
        fix = f"Choose from {listing(output.tables, 30)}."
        raise error("unknown-table", f"There is no table {name}.", fix=fix)
    return replace(output, tables=tables_of({name: _unloaded(output.tables)[name]}))


def one_table_document(result: DiffResult, name: str) -> Document:
    frame = output(result, "any").tables[name]
    grid = Grid(frame, most=60 if name in result.tables else None, verbatim=frame.columns)
    return Document("A table", name, [grid], opening="blocks alone")


def _summaries(result: DiffResult) -> dict[str, pl.DataFrame]:
    cells = [
        each.cells.select(
            pl.lit(each.methodology).alias("methodology"), pl.lit(each.name).alias("name"), pl.all()
        )
        for each in result.changes
        if each.cells is not None
    ]
    tables = {name: getattr(result, name) for name in _IMPACT if result.has_data}
    tables |= {name: frame for name in _WHERE_ANY if (frame := getattr(result, name)).height}
    tables["changes"] = result.changes_frame
    if cells:
        tables["cells"] = pl.concat(cells, how="diagonal")
    return tables | {
        name: getattr(result, name) for name in ("revisions", "downstream", "new_inputs")
    }


def _summary(result: DiffResult) -> dict[str, Any]:
    return {
        "finding": result.finding,
        "before": result.before,
        "after": result.after,
        "has_data": result.has_data,
        "complete": not result.unmeasured,
        "unmeasured": " ".join(f"{each.message} {each.fix}" for each in result.unmeasured),
        "limit": result.limit,
        "grouping": result.grouping,
        "units": dict(result.units),
    }
