"""The view of `run`. Its document is in a module of its own, which a CSV output never loads."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.analysis.run import RunResult
from nodalrules.plugin import Output, Shape
from nodalrules.problems import listing, note
from nodalrules.tables import height_of, pieces_of

if TYPE_CHECKING:
    from nodalrules.document import Document

_AT_EACH_END = 10


def output(result: RunResult, shape: Shape) -> Output:
    notes = list(result.notes)
    if len(result.tables) > 1 and shape == "one table":
        first, *others = result.tables
        message = (
            f"This format holds one table, the results by {first}. There are also results by "
            f"{listing(others)}."
        )
        notes.append(note("other-tables", message, fix=f"Add --table {others[0]}, or write .xlsx."))
    summary = {
        "rows": {grain: height_of(result.tables, grain) for grain in result.tables},
        "units": dict(result.units),
    }
    return Output("run", result.methodology, result.tables, notes, summary)


def document(result: RunResult) -> Document:
    from nodalrules.views import run_report

    return run_report.document(result)


def glimpse(result: RunResult) -> Document:
    """For a terminal, the first and last rows of tables that are too large to load."""
    from nodalrules.document import Document, Grid

    grids = []
    for grain in result.tables:
        keys = max(len(result._rulebook.market.grains[grain].columns), 1)
        title = f"By {grain}" if len(result.tables) > 1 else ""
        rows, height = _ends(result.tables, grain), height_of(result.tables, grain)
        caption = ""
        if rows.height < height:
            caption = f"{rows.height} of {height:,} rows. For all, use --format csv or -o FILE."
        grids.append(
            Grid(rows, title, result.units, caption=caption, keys=keys, verbatim=result.units)
        )
    return Document(f"Results of {result.methodology}", "", grids, opening="blocks alone")


def _ends(tables: Mapping[str, pl.DataFrame], name: str) -> pl.DataFrame:
    pieces = pieces_of(tables, name)
    ends = next(pieces)
    for piece in chain([ends.clear()], pieces):
        ends = pl.concat([ends, piece])
        if ends.height > 2 * _AT_EACH_END:
            ends = pl.concat([ends.head(_AT_EACH_END), ends.tail(_AT_EACH_END)])
    return ends
