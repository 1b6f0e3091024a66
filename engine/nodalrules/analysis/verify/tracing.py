"""Finds, for each value that differs, the first published determinant behind it that differs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from nodalrules.analysis.verify.checks import determinants_of
from nodalrules.analysis.verify.comparison import Compared
from nodalrules.clock import Clock, nests
from nodalrules.compute.data.columns import Index
from nodalrules.compute.data.rows import Rows
from nodalrules.compute.evaluate.computation import Computation

TRACE = pl.Schema(
    {
        "first_difference": pl.String(),
        "its_published": pl.Float64(),
        "its_computed": pl.Float64(),
    }
)


def first_differences(
    computation: Computation, upper: Compared, compared: Sequence[Compared], wanted: Index
) -> pl.DataFrame:
    """A row for each of the `wanted` rows, which is empty where every determinant agrees."""
    by_column = {each.column: each for each in compared}
    rows = computation.rows(upper.column.grain)
    found = [pl.DataFrame(schema={"row": pl.Int64(), **TRACE})]
    for column in determinants_of(upper.column, list(by_column)) if len(wanted) else ():
        lower, theirs = by_column[column], computation.rows(column.grain)
        if not len(differing := np.flatnonzero(lower.differs)):
            continue
        mine = _places(rows, theirs, wanted, computation.clock).with_columns(row=wanted)
        others = _places(theirs, rows, differing, computation.clock).with_columns(
            first_difference=_labels(column.name, theirs, rows, differing),
            its_published=lower.published[differing],
            its_computed=lower.computed[differing],
        )
        places = [name for name in mine.columns if name != "row"]
        firsts = others.unique(places, keep="first", maintain_order=True)
        found.append(mine.join(firsts, on=places).select("row", *TRACE))
    deepest = pl.concat(found, how="vertical_relaxed").unique("row", keep="first")
    wanted_rows = pl.DataFrame({"row": wanted}, {"row": pl.Int64})
    return wanted_rows.join(deepest, on="row", how="left", maintain_order="left").select(*TRACE)


def _places(rows: Rows, other: Rows, wanted: Index, clock: Clock) -> pl.DataFrame:
    """The rows' times and keys, in as much detail as both grains have."""
    time = np.zeros(len(wanted), dtype=np.int64)
    if rows.time is not None and other.time is not None:
        time = rows.time[wanted]
        mine, theirs = rows.grain.period, other.grain.period
        if theirs and (mine is None or nests(mine, theirs)):
            time = clock.floor(time, theirs)
    keys = {*rows.grain.keys, *other.grain.keys} & rows.coded.keys() & other.coded.keys()
    columns = [
        rows.coded[key].take(wanted).series(f"key {key}").cast(pl.String) for key in sorted(keys)
    ]
    return pl.DataFrame([pl.Series("time", time), *columns])


def _labels(name: str, rows: Rows, upper: Rows, wanted: Index) -> pl.Series:
    """The determinant's name, with the keys that the value above it does not have."""
    keys = [key for key in rows.grain.keys if key not in upper.coded]
    parts = [pl.lit(rows.coded[key].take(wanted).series(key).cast(pl.String)) for key in keys]
    if not parts:
        return pl.repeat(name, len(wanted), eager=True)
    return pl.select(pl.lit(f"{name} of ") + pl.concat_str(parts, separator=" ")).to_series()
