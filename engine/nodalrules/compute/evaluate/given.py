"""Brings a file's column to the rows that want it."""

from __future__ import annotations

import numpy as np

from nodalrules.compute.data.columns import Index, taken
from nodalrules.compute.data.grain_table import GrainTable
from nodalrules.compute.data.listed import on_listed_days
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.evaluator import Evaluator
from nodalrules.compute.plan.unlisted import THAT_DAY
from nodalrules.formula.nodes import InFile, Supplied
from nodalrules.formula.runtime import NAN, Values
from nodalrules.problems import error


def given_column(leaf: InFile, rows: Rows, computation: Evaluator) -> Values:
    """The values of a Given leaf, or for a Supplied one whether each row's file has the column."""
    if leaf.column.endswith(THAT_DAY):
        name = leaf.column.removesuffix(THAT_DAY)
        return on_listed_days(computation.dataset, leaf.grain, name, rows).astype(np.float64)
    if isinstance(leaf, Supplied):
        return _is_supplied(leaf, rows, computation)
    column = leaf.column
    if column in (*rows.grain.keys, *rows.grain.labels):
        return rows.coded[column].floats() if column in rows.coded else NAN
    grain_table = computation.dataset.grain_tables[leaf.grain]
    if grain_table.rows is rows:
        return grain_table.columns[column]
    return taken(grain_table.columns[column], origin_rows(column, grain_table, rows, computation))


def _is_supplied(leaf: Supplied, rows: Rows, computation: Evaluator) -> Values:
    if leaf.column in (*rows.grain.keys, *rows.grain.labels):
        return np.float64(1)
    grain_table = computation.dataset.grain_tables[leaf.grain]
    supplied = grain_table.supplied.get(leaf.column)
    if grain_table.rows is rows:
        return np.float64(1) if supplied is None else supplied.astype(np.float64)
    origins = origin_rows(leaf.column, grain_table, rows, computation)
    found = origins >= 0 if supplied is None else taken(supplied, origins, False)
    return found.astype(np.float64)


def origin_rows(column: str, grain_table: GrainTable, rows: Rows, computation: Evaluator) -> Index:
    """For each of `rows`, the row of the table that gives it the column, or -1."""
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
