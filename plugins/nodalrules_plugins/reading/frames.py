"""Sources whose columns already have types: polars and pandas frames, and Parquet."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import polars as pl

from nodalrules.plugin import error
from nodalrules_plugins.reading.cells import PIECE_ROWS, numbered
from nodalrules_plugins.reading.layout import Layout

if TYPE_CHECKING:
    import pandas as pd


def as_pandas(given: object) -> pd.DataFrame:
    """A pandas frame with its named index as columns. Whoever has one has imported pandas."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(given, pandas.DataFrame):
        message = f"A {type(given).__name__} cannot be read."
        raise error("bad-input", message, fix="Give a path, or a polars or pandas DataFrame.")
    frame: pd.DataFrame = given
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(level=named) if named else frame


def from_pandas(frame: pd.DataFrame, layout: Layout) -> pl.DataFrame:
    return pl.DataFrame({str(at): _series(frame.iloc[:, at]) for at in layout.positions()})


def _series(column: pd.Series) -> pl.Series:
    if column.dtype != object:
        try:
            return pl.from_pandas(column)
        except (ImportError, TypeError, ValueError, pl.exceptions.PolarsError):
            pass  # without pyarrow, or for a type that polars lacks, text serves
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series(
        [None if is_missing else str(cell) for cell, is_missing in pairs], dtype=pl.String
    )


def headers(given: object) -> Iterable[object]:
    if isinstance(given, pl.DataFrame | pl.LazyFrame):
        return given.collect_schema().names()
    return list(as_pandas(given).columns)


def _by_position(layout: Layout) -> list[pl.Expr]:
    return [pl.nth(position).alias(str(position)) for position in layout.positions()]


def pieces(given: object, layout: Layout, name: str) -> Iterator[pl.DataFrame]:
    """A frame that is already in memory stays whole, since pieces would only be joined again."""
    if isinstance(given, pl.LazyFrame):
        parts = given.select(_by_position(layout)).collect_batches(chunk_size=PIECE_ROWS)
        yield from _numbered(parts, name)
    elif isinstance(given, pl.DataFrame):
        columns = {str(at): given.to_series(at) for at in layout.positions()}
        yield numbered(pl.DataFrame(columns), name, 1)
    else:
        yield numbered(from_pandas(as_pandas(given), layout), name, 1)


def slices(scan: pl.LazyFrame, layout: Layout, name: str) -> Iterator[pl.DataFrame]:
    """Slices of a Parquet file hold less in memory than a running query."""
    scan = scan.select(_by_position(layout))
    starts = range(0, scan.select(pl.len()).collect().item(), PIECE_ROWS)
    yield from _numbered((scan.slice(start, PIECE_ROWS).collect() for start in starts), name)


def _numbered(parts: Iterable[pl.DataFrame], name: str) -> Iterator[pl.DataFrame]:
    row = 1
    for part in parts:
        yield numbered(part, name, row)
        row += part.height
