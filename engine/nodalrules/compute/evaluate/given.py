"""Brings a file's column to the rows that want it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from nodalrules.compute.data.columns import Index, taken
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.data.listed import on_listed_days
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.plan.unlisted import THAT_DAY
from nodalrules.formula import algebra
from nodalrules.formula.algebra import Expr
from nodalrules.formula.runtime import NAN, Values
from nodalrules.problems import error

if TYPE_CHECKING:
    from nodalrules.compute.evaluate.computation import Computation


def given_column(leaf: Expr, rows: Rows, computation: Computation) -> Values:
    """The values of a Given leaf, or for a Supplied one whether each row's file has the column."""
    column, grain = (word.name for word in leaf.args)
    wants_values = isinstance(leaf, algebra.Given)
    if column in (*rows.grain.keys, *rows.grain.labels):
        return (
            np.float64(1)
            if not wants_values
            else rows.coded[column].floats()
            if column in rows.coded
            else NAN
        )
    grain_table = computation.dataset.grain_tables[grain]
    if column.endswith(THAT_DAY):
        column = column.removesuffix(THAT_DAY)
        return on_listed_days(grain_table, column, rows, computation.clock).astype(np.float64)
    supplied = grain_table.supplied.get(column)
    if grain_table.rows is rows:
        return (
            grain_table.columns[column]
            if wants_values
            else np.float64(1)
            if supplied is None
            else supplied.astype(np.float64)
        )
    origins = origin_rows(column, grain_table, rows, computation)
    if wants_values:
        return taken(grain_table.columns[column], origins)
    return ((origins >= 0) if supplied is None else taken(supplied, origins, False)).astype(
        np.float64
    )


def origin_rows(
    column: str, grain_table: GrainTable, rows: Rows, computation: Computation
) -> Index:
    """For each of `rows`, the row of the sheet that gives it the column, or -1."""
    if rows.grain.within(grain_table.rows.grain):
        return computation.link(rows, grain_table.rows)
    # The file repeats the value on finer rows, which must then agree.
    link, values = computation.link(grain_table.rows, rows), grain_table.columns[column]
    origins = np.full(rows.size, -1, dtype=np.intp)
    having = np.flatnonzero((link >= 0) & grain_table.supplied.get(column, True))
    filled = having[~np.isnan(values[having])]
    origins[link[having]] = having
    origins[link[filled]] = filled
    if len(differing := filled[values[origins[link[filled]]] != values[filled]]):
        row = int(differing[0])
        other = grain_table.place(column, int(origins[link[row]]))
        message = (
            f"{column} has one value for {rows.describe(link[row], computation.clock)}, but this "
            f"row and {other} give it two."
        )
        raise error(
            "conflicting-rows",
            message,
            grain_table.place(column, row),
            "Make them agree, or rename the column if it means something else.",
        )
    return origins
